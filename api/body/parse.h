// From a request's bytes to a JSON tree.
#pragma once

#include <jansson.h>

#include "api/text/unicode.h"

// Points jansson's allocator, which is global, at the arenas. Call it before any thread starts.
void parse_prepare(void);

// The tree lives in the context's arena: never release it through jansson. Every number is a real.
MUST_CHECK json_t *parse_json(Context *ctx, Text body);

// A JSON string in the same arena.
MUST_CHECK json_t *parse_string(Context *ctx, const char *text);

// Puts a key in front of the failure's place, escaped as a JSON Pointer requires.
void failure_prefix_key(Context *ctx, Text key);
