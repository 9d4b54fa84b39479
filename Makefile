# make            build build/splined; installs nothing
# make run        install what is missing, build and serve
# make test       unit and HTTP tests under ASan and UBSan; ONLY=words picks test files by name
# make lint       clang-format, the order of the layers and clang-tidy; `make format` applies the first
# make typecheck  compile the product with strict warnings as errors
#
# Each file in make/ opens with a list of its own targets.

VERSION := 0.1.0

# Each variant of the build has its own folder and flags.
BUILD ?= build
CFLAGS ?= -O2 -g
SANITIZE := -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all \
            -fno-omit-frame-pointer

# Without contraction, every compiler and processor rounds alike, and so gives the same bytes.
LANGUAGE := -std=c17 -D_GNU_SOURCE -DSPLINED_VERSION='"$(VERSION)"' -I. -pthread \
            -ffp-contract=off -fno-math-errno
# Targets pass vectors differently, but the functions of geometry/math/lanes.h are always inlined.
WARNINGS := -Wall -Wextra -Wno-missing-field-initializers -Wno-psabi
STRICT := -Werror -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
          -Wcast-qual -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wdouble-promotion
LIBRARIES := -lmicrohttpd -ljansson -lz -lm -pthread

BUILD_PACKAGES := gcc libc6-dev libmicrohttpd-dev libjansson-dev zlib1g-dev
TEST_PACKAGES := $(BUILD_PACKAGES) libcurl4-openssl-dev libcmocka-dev

# The container's build has no tests/, hence the wildcards.
sources = $(sort $(foreach folder,$(wildcard $(1)),$(shell find $(folder) -name '*.c')))
objects = $(patsubst %.c,$(BUILD)/%.o,$(call sources,$(1)))
SUBMAKE = $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: all run test run-tests lint tidy format typecheck clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/splined

# From objects, since an archive would hide a function that two files define.
$(BUILD)/splined: $(call objects,geometry api server)
	@echo "LINK $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/libgeometry.a: $(call objects,geometry)
$(BUILD)/libservice.a: $(filter-out %/server/cli/main.o,$(call objects,api server))
$(BUILD)/libsupport.a: $(call objects,tests/support)

# Appending, unlike replacing, keeps members from different folders that share a name.
$(BUILD)/%.a:
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

run:
	@scripts/need-packages $(BUILD_PACKAGES)
	+@$(SUBMAKE) all
	@$(BUILD)/splined

# Tests

TEST_SOURCES := $(call sources,tests/unit tests/api)
is_chosen = $(strip $(foreach word,$(or $(ONLY),/),$(findstring $(word),$(1))))
TESTS := $(foreach test,$(TEST_SOURCES:%.c=%),$(if $(call is_chosen,$(test)),$(BUILD)/$(test)))

test:
	@scripts/need-packages $(TEST_PACKAGES)
	+@$(SUBMAKE) BUILD=build/sanitize CFLAGS='$(SANITIZE)' run-tests

run-tests: $(TESTS) $(BUILD)/splined
	@SPLINED=$(BUILD)/splined scripts/run-tests $(TESTS)

$(TESTS): %: %.o $(BUILD)/libsupport.a $(BUILD)/libservice.a $(BUILD)/libgeometry.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka -lcurl $(LIBRARIES)

$(BUILD)/tests/unit/server/allocation: private LDFLAGS += -Wl,--wrap=realloc

# Static checks

C_FILES := $(sort $(shell find $(wildcard api geometry server tests) -name node_modules -prune -o -name '*.[ch]' -print))

lint:
	@scripts/need-packages $(TEST_PACKAGES) clang-format clang-tidy
	@clang-format --dry-run --Werror $(C_FILES)
	@scripts/check-includes
	+@$(SUBMAKE) tidy

tidy: $(patsubst %.c,build/tidy/%.ok,$(filter %.c,$(C_FILES)))

build/tidy/%.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	@echo "TIDY $<"
	@$(CC) $(LANGUAGE) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	@clang-tidy --quiet $< -- $(LANGUAGE) -fno-caret-diagnostics
	@touch $@

format:
	@clang-format -i $(C_FILES)

typecheck:
	@scripts/need-packages $(BUILD_PACKAGES)
	+@$(SUBMAKE) BUILD=build/strict CFLAGS='-O2 $(STRICT)' all

clean:
	rm -rf build

include $(wildcard make/*.mk)
-include $(shell find build -name '*.d' 2>/dev/null)
