# make race-test    the pool and the server's tests under ThreadSanitizer
# make memory-test  the optimised server's memory: its bound under a flood, and its return to idle
# make soak         a million good and bad requests, each reply checked
# make fuzz         libFuzzer, for FUZZ_SECONDS on each target; ONLY=name picks one

.PHONY: race-test memory-test soak fuzz run-fuzzers

race-test:
	@scripts/need-packages $(TEST_PACKAGES)
	+@$(SUBMAKE) BUILD=build/race CFLAGS='-O1 -g -fsanitize=thread' ONLY='$(or $(ONLY),service/ server/)' run-tests

memory-test: PROGRAM := $(BUILD)/tests/stress/memory
soak: PROGRAM := $(BUILD)/tests/stress/soak
memory-test soak:
	@scripts/need-packages $(TEST_PACKAGES)
	+@$(SUBMAKE) TESTS=$(PROGRAM) run-tests
	@grep '^#' $(PROGRAM).log

FUZZ_SECONDS ?= 600
FUZZERS := $(or $(ONLY),dispatch body svg boolean step stl obj)

# Unlike GCC, Clang 14 leaves __SANITIZE_ADDRESS__ undefined, and objects to the NULL + 0 that is
# the end of an empty array.
FUZZ_FLAGS := $(SANITIZE) -fsanitize=fuzzer-no-link -D__SANITIZE_ADDRESS__ -fno-sanitize=pointer-overflow

fuzz:
	@scripts/need-packages $(TEST_PACKAGES) clang libclang-rt-dev
	+@$(SUBMAKE) BUILD=build/fuzz CC=clang CFLAGS='$(FUZZ_FLAGS)' run-fuzzers

FUZZ_LIBRARIES := $(addprefix $(BUILD)/lib,support.a service.a geometry.a)

$(BUILD)/tests/fuzz/seed: $(BUILD)/tests/fuzz/seed.o $(FUZZ_LIBRARIES)
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/%-fuzzer: $(BUILD)/tests/fuzz/%.o $(FUZZ_LIBRARIES)
	@$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)

# Each corpus grows from one run to the next. A finding is saved beside it.
run-fuzzers: $(FUZZERS:%=$(BUILD)/%-fuzzer) $(BUILD)/tests/fuzz/seed
	@mkdir -p $(addprefix $(BUILD)/corpus/,dispatch body svg boolean step stl obj)
	@$(BUILD)/tests/fuzz/seed $(BUILD)/corpus/dispatch $(BUILD)/corpus/step/cones
	@printf 'solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1e0 0\nendloop\nendfacet\nendsolid\n' \
	    >$(BUILD)/corpus/stl/text
	@printf '%080d\001\0\0\0%050d' 0 0 >$(BUILD)/corpus/stl/binary
	@printf 'o a\nv 0 0 0\nv 2 0 0\nv .5 .5 0\nv 0 2 0\ng b\nf 1/1 2//1 -2 \\\n4\n' >$(BUILD)/corpus/obj/example
	@echo 'M1,2L3 4h1v-.5C1 2 3 4 5 6s1e1 2 3 4Q1 2 3 4t5 6A2 1 30 015 5z' >$(BUILD)/corpus/svg/example
	@printf -- '--x\r\nContent-Disposition: form-data; name="%s"\r\n\r\n{}\r\n' request file \
	    | sed '$$a--x--' | tee $(BUILD)/corpus/body/form | gzip >$(BUILD)/corpus/body/packed
	@for name in $(FUZZERS); do \
	    $(BUILD)/$$name-fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=30 \
	        -artifact_prefix=$(BUILD)/$$name- $(BUILD)/corpus/$$name || exit; \
	done
