// The service without its sockets: bytes in, bytes out.
#pragma once

#include "api/body/body.h"
#include "api/body/query.h"
#include "api/request.h"

// The options that every route takes.
#define COMMON_OPTIONS "format precision normalized timeout_ms"

// Call it once, before any thread starts.
void api_prepare(void);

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
    const char *code;     // the problem's, or NULL on success
    Output body;          // in the arena of the context that made the reply
    Status cause;         // of a problem that the work itself met
    int64_t own_deadline; // from the request's `timeout_ms`, or 0
} Reply;

// Answers a call, with a problem if need be. Only the reply is left in the context, whose budget
// serves this one call.
Reply api_answer(Context *ctx, const Call *call);

// The same for one of the requests inside `batch`, whose `precision` and `normalized` it inherits.
// Its body, which is NULL if it has none, is parsed already, and its reply is JSON.
Reply api_answer_within(Context *ctx, const Request *batch, const Route *route, json_t *body);
