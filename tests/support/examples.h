// Requests for every route: the examples in the OpenAPI document and in the manual.
#pragma once

#include "api/api.h"

typedef struct Example {
    const Route *route;
    Text body;
} Example;

typedef ARRAY(Example) Examples;

// Run it in the project's root. It fails if a route has no example.
MUST_CHECK bool examples_read(Context *ctx, Examples *examples);
