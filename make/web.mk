# make lint-web      ESLint on all the JavaScript; `make format-web` applies its fixes
# make typecheck-web check the playground's JSDoc types
# make test-clients  the OpenAPI document, the file formats and the manual, against other tools
# make test-browser  the playground in Chromium
#
# Only these need Node.js, version 20 or later.

.PHONY: lint-web format-web typecheck-web test-clients test-browser

NODE_TOOLS := node_modules/.package-lock.json
READ_STEP := $(BUILD)/tests/clients/read_step
C_FILES += $(wildcard tests/clients/*.cpp)

$(NODE_TOOLS): package.json package-lock.json
	@scripts/need-packages nodejs npm
	@npm ci --ignore-scripts --no-audit --no-fund

lint-web: $(NODE_TOOLS)
	@node_modules/.bin/eslint .

format-web: $(NODE_TOOLS)
	@node_modules/.bin/eslint --fix .

typecheck-web: $(NODE_TOOLS)
	@node_modules/.bin/tsc --checkJs --project server/playground

$(READ_STEP): $(READ_STEP).o
	@$(CXX) $(LDFLAGS) -o $@ $^ $(OCCT_LIBRARIES)

test-clients: TOOLS := admesh curl jq python3-ezdxf g++ libocct-data-exchange-dev
test-clients: PROGRAMS := $(READ_STEP)
test-browser: TOOLS := chromium curl
test-clients test-browser: test-%: $(NODE_TOOLS)
	@scripts/need-packages $(BUILD_PACKAGES) $(TOOLS)
	+@$(SUBMAKE) all $(PROGRAMS)
	@SPLINED=$(BUILD)/splined READ_STEP=$(READ_STEP) node --test --test-concurrency=1 --test-reporter=spec tests/$*/*$(ONLY)*.test.js
