// A request as it arrives, and the reply that it gets.
#pragma once

#include "api/body/body.h"
#include "api/read/query.h"
#include "api/request.h"

// The route table. Gives NULL past its end.
const Route *api_route(size_t index);

// NULL if there is no such route.
const Route *api_find_route(const char *path);

typedef struct Call {
    const Route *route;
    Text body;
    BodyLimits limits;
    bool holds_files; // whether the body may be as large as one with a file in it
    Query query;
    const char *accept; // the Accept header, or NULL
    int64_t received;   // on the clock_milliseconds scale; `timeout_ms` counts from it
} Call;

typedef struct Reply {
    unsigned status;
    const char *content_type;
    const char *code; // the problem's, or NULL on success
    Output body;      // in the arena of the context that made the reply
    Summary summary;
    Status cause;         // of a problem that the work itself met
    int64_t own_deadline; // from the request's `timeout_ms`, or 0
} Reply;
