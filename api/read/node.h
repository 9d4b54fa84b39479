// Reading a parsed request. A Node is a value together with where it stands, so that every error
// has its JSON Pointer. Readers return false with the cause in the context, and so chain with &&.
//
// A reader given an absent optional node succeeds and leaves its output alone, so defaults are
// just initial values:
//     size_t count = 100;
//     if (!read_size(optional(body, "count"), 1, SIZE_MAX, &count)) return false;
#pragma once

#include <jansson.h>

#include "api/body/form.h"

typedef struct QueryField {
    Text name;
    json_t *json; // NULL once the body has overruled it
} QueryField;

typedef struct Document {
    Context *ctx; // holds what is read
    json_t *root;
    ARRAY(QueryField) query; // stand in for fields that the root lacks
    FormParts files;
    size_t file_limit; // on one that the JSON holds, unpacked
} Document;

typedef struct Node {
    const Document *document;
    json_t *json;      // NULL if absent
    json_t *container; // NULL for the root
    const char *key;   // NULL in an array
    size_t index;
    bool is_optional;
} Node;

static inline Context *node_context(Node node) {
    return node.document->ctx;
}

static inline bool is_given(Node node) {
    return node.json != NULL;
}

// Whether readers will pass over the node.
static inline bool is_skipped(Node node) {
    return !node.json && node.is_optional;
}

// Moving about. A field is found by its snake_case name, in camelCase too; null counts as absent.

Node document_root(const Document *document);
Node required(Node object, const char *name);
Node optional(Node object, const char *name);
Node element(Node array, size_t index);

// Failing

void node_record(Node node, const char *format, ...) PRINTF_LIKE(2, 3);
void node_locate(Node node);
void node_record_mismatch(Node node, const char *expected);

// Gives false, with the request invalid at this node.
#define REFUSE(node, ...) (node_record(node, __VA_ARGS__), failed())

// Gives false, saying that the node is missing or is not `expected`, such as "a list of points".
#define MISMATCH(node, expected) (node_record_mismatch(node, expected), failed())

// Gives false, placing the kernel's failure under this node:
//     return basis_from_knots(ctx, &spec, basis) || BLAME(knots);
#define BLAME(node) (node_locate(node), failed())

// Objects

// Checks that the node is an object with no fields but those in the two space-separated lists,
// `id`, `name` and `meta`.
MUST_CHECK bool check_fields(Node node, const char *fields, const char *more_fields);

// Refuses an object that has more than one of the listed fields. If the body has one, those in the
// query string are dropped, so call it before reading any of them.
MUST_CHECK bool check_exclusive(Node object, const char *fields);

// Finds the object's `type` in a table whose rows begin with a TypeName, then checks its fields.
typedef struct TypeName {
    const char *names, *fields; // both space-separated
} TypeName;

MUST_CHECK const void *find_type(Node object, const void *table, size_t count, size_t row_size,
                                 const char *shared_fields);

#define FIND_TYPE(object, table, shared_fields)                                                    \
    find_type(object, table, COUNT_OF(table), sizeof *(table), shared_fields)

// Values

MUST_CHECK bool read_bool(Node node, bool *value);
MUST_CHECK bool read_string(Node node, const char **value);
MUST_CHECK bool read_number(Node node, double *value);
MUST_CHECK bool read_positive(Node node, double *value);
MUST_CHECK bool read_between(Node node, double low, double high, double *value);

// A whole number. With SIZE_MAX for `high`, larger ones saturate, for a limit to refuse.
MUST_CHECK bool read_size(Node node, size_t low, size_t high, size_t *value);

// The position of the node's word in a space-separated list.
MUST_CHECK bool read_choice(Node node, const char *words, size_t *position);

// The length of a list of `noun`, such as "points", which must lie between `low` and `high`.
MUST_CHECK bool read_length(Node node, const char *noun, size_t low, size_t high, size_t *length);

// A list of between `low` and `high` numbers.
MUST_CHECK bool read_numbers(Node node, size_t low, size_t high, NumberArray *numbers);
