# make bench       install the peers, measure them and splined side by side, and print Markdown;
#                  docs/performance.md tells of its variables
# make lint-bench  clang-tidy on the benchmark's C++, which needs the peers' headers

.PHONY: bench lint-bench bench-programs

BENCH := $(BUILD)/tests/bench
PEER_PACKAGES := g++ libocct-data-exchange-dev libsisl-dev
PEER_SOURCES := $(wildcard tests/bench/peers/*.cpp)
PEER_LANGUAGE := -std=c++17 -I. -isystem /usr/include/opencascade
OCCT_LIBRARIES := $(addprefix -lTK,ernel Math G2d G3d GeomBase BRep TopAlgo Mesh ShHealing XSBase STEP IGES)

# The peers that Debian lacks. Debian's Open CASCADE brings the other libraries that 8.0 loads.
OCCT8 ?= build/peers/occt
OCCT8_PACKAGES := occt=8.0.1 libstdcxx libgcc tbb
OCCT8_LIBRARIES := $(addprefix -lTK,ernel Math G3d GeomBase BRep TopAlgo Mesh XSBase DESTEP)
MANIFOLD_ENV := build/peers/python

# Formatting needs no headers, so `make lint` and `make format` cover the C++ too.
C_FILES += $(wildcard tests/bench/peers/*.?pp)

bench: tests/bench/node_modules/.package-lock.json $(MANIFOLD_ENV)/pyvenv.cfg $(OCCT8)/lib/libTKDESTEP.so
	@scripts/need-packages $(BUILD_PACKAGES) $(PEER_PACKAGES) occt-misc wrk >&2
	+@$(SUBMAKE) bench-programs >&2
	@SPLINED=$(BUILD)/splined BENCH=$(BENCH) PYTHON=$(MANIFOLD_ENV)/bin/python \
	    node tests/bench/run.js

tests/bench/node_modules/.package-lock.json: tests/bench/package.json tests/bench/package-lock.json
	@scripts/need-packages nodejs npm >&2
	@cd tests/bench && npm ci --ignore-scripts --no-audit --no-fund >&2

# Without it the rows still run, and the results say that the native build is missing.
$(MANIFOLD_ENV)/pyvenv.cfg:
	@scripts/need-packages python3 python3-venv >&2
	@python3 -m venv $(@D)
	@$(@D)/bin/python -m pip install --quiet --retries 1 manifold3d==3.5.4 >&2 || \
	    echo "Manifold's native build is left out. Remove $(@D) to try again." >&2

$(OCCT8)/lib/libTKDESTEP.so:
	@command -v micromamba >/dev/null || { \
	    echo "Open CASCADE 8.0 comes from conda-forge. Install micromamba and run this again,"; \
	    echo "or set OCCT8 to a folder that has its include/opencascade and lib."; exit 1; } >&2
	@micromamba create --yes --quiet --prefix $(abspath $(OCCT8)) --no-deps \
	    --override-channels --channel conda-forge $(OCCT8_PACKAGES) >&2

bench-programs: all $(addprefix $(BENCH)/,booleans cad constant kernels reader step)

$(BUILD)/%.o: %.cpp
	@mkdir -p $(@D)
	@echo "CXX $<"
	@$(CXX) $(PEER_LANGUAGE) $(WARNINGS) $(CFLAGS) -g0 -MMD -MP -c -o $@ $<

$(BENCH)/booleans: $(BENCH)/peers/booleans.o
	@$(CXX) $(LDFLAGS) -o $@ $^ $(OCCT_LIBRARIES) -lTKPrim -lTKBO -ljansson

$(BENCH)/cad: $(BENCH)/peers/cad.o $(BENCH)/peers/cad_model.o
	@$(CXX) $(LDFLAGS) -o $@ $^ $(OCCT_LIBRARIES) -ljansson

$(BENCH)/kernels: $(BENCH)/kernels.o $(BENCH)/peers/evaluators.o $(BUILD)/libservice.a $(BUILD)/libgeometry.a
	@$(CXX) $(LDFLAGS) -o $@ $^ $(OCCT_LIBRARIES) -lsisl $(LIBRARIES)

$(BENCH)/peers/step.o: PEER_LANGUAGE := -std=c++17 -I. -isystem $(OCCT8)/include/opencascade

$(BENCH)/step: $(BENCH)/peers/step.o
	@$(CXX) $(LDFLAGS) -o $@ $^ -L$(OCCT8)/lib -Wl,-rpath,$(abspath $(OCCT8))/lib $(OCCT8_LIBRARIES) -ljansson

$(BENCH)/reader: $(BENCH)/reader.o $(BUILD)/libservice.a $(BUILD)/libgeometry.a
	@$(CC) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BENCH)/constant: $(BENCH)/constant.o
	@$(CC) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

lint-bench:
	@scripts/need-packages $(BUILD_PACKAGES) $(PEER_PACKAGES) clang-tidy
	@clang-tidy --quiet $(PEER_SOURCES) -- $(PEER_LANGUAGE) -fno-caret-diagnostics
