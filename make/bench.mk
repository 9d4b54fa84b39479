# make bench       install the peers, measure them and splined side by side, and print Markdown;
#                  docs/performance.md tells of ONLY, CAD_MODELS and CSG_MODELS
# make lint-bench  clang-tidy on the benchmark's C++, which needs the peers' headers

.PHONY: bench lint-bench bench-programs

BENCH := $(BUILD)/tests/bench
PEER_PACKAGES := g++ libocct-data-exchange-dev libsisl-dev
PEER_SOURCES := $(wildcard tests/bench/peers/*.cpp)
PEER_LANGUAGE := -std=c++17 -I. -isystem /usr/include/opencascade
OCCT_LIBRARIES := $(addprefix -lTK,ernel Math G2d G3d GeomBase BRep TopAlgo Mesh ShHealing XSBase STEP IGES)

# Formatting needs no headers, so `make lint` and `make format` cover the C++ too.
C_FILES += $(wildcard tests/bench/peers/*.?pp)

bench: tests/bench/node_modules/.package-lock.json
	@scripts/need-packages $(BUILD_PACKAGES) $(PEER_PACKAGES) occt-misc wrk >&2
	+@$(SUBMAKE) bench-programs >&2
	@SPLINED=$(BUILD)/splined BENCH=$(BENCH) node tests/bench/run.js

tests/bench/node_modules/.package-lock.json: tests/bench/package.json tests/bench/package-lock.json
	@scripts/need-packages nodejs npm >&2
	@cd tests/bench && npm ci --ignore-scripts --no-audit --no-fund >&2

bench-programs: all $(BENCH)/cad $(BENCH)/constant $(BENCH)/kernels

$(BUILD)/%.o: %.cpp
	@mkdir -p $(@D)
	@echo "CXX $<"
	@$(CXX) $(PEER_LANGUAGE) $(WARNINGS) $(CFLAGS) -g0 -MMD -MP -c -o $@ $<

$(BENCH)/cad: $(BENCH)/peers/cad.o $(BENCH)/peers/cad_model.o
	@$(CXX) $(LDFLAGS) -o $@ $^ $(OCCT_LIBRARIES) -ljansson

$(BENCH)/kernels: $(BENCH)/kernels.o $(BENCH)/peers/evaluators.o $(BUILD)/libservice.a $(BUILD)/libgeometry.a
	@$(CXX) $(LDFLAGS) -o $@ $^ $(OCCT_LIBRARIES) -lsisl $(LIBRARIES)

$(BENCH)/constant: $(BENCH)/constant.o
	@$(CC) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

lint-bench:
	@scripts/need-packages $(BUILD_PACKAGES) $(PEER_PACKAGES) clang-tidy
	@clang-tidy --quiet $(PEER_SOURCES) -- $(PEER_LANGUAGE) -fno-caret-diagnostics
