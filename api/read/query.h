// The query string, as a second source of a request's plain fields.
#pragma once

#include "api/read/node.h"

typedef struct Parameter {
    const char *name, *value; // both decoded; the value is NULL if there is no "="
} Parameter;

typedef struct Query {
    const Parameter *parameters;
    size_t count;
} Query;

// Offers the document the parameters that name one of the space-separated `fields`. The first of a
// name counts, a name alone means true, and one with an empty value is absent.
MUST_CHECK bool query_offer(Query query, const char *fields, Document *document);

// Refuses a parameter that names none of them.
MUST_CHECK bool query_check(Context *ctx, Query query, const char *fields);
