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
FUZZERS := $(or $(ONLY),dispatch body svg boolean)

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
	@mkdir -p $(addprefix $(BUILD)/corpus/,dispatch body svg boolean)
	@$(BUILD)/tests/fuzz/seed $(BUILD)/corpus/dispatch
	@echo 'M1,2L3 4h1v-.5C1 2 3 4 5 6s1e1 2 3 4Q1 2 3 4t5 6A2 1 30 015 5z' >$(BUILD)/corpus/svg/example
	@printf -- '--x\r\nContent-Disposition: form-data; name="%s"\r\n\r\n{}\r\n' request file \
	    | sed '$$a--x--' | tee $(BUILD)/corpus/body/form | gzip >$(BUILD)/corpus/body/packed
	@for name in $(FUZZERS); do \
	    $(BUILD)/$$name-fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=30 \
	        -artifact_prefix=$(BUILD)/$$name- $(BUILD)/corpus/$$name || exit; \
	done
