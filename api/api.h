// The service without its sockets: bytes in, bytes out.
#pragma once

#include "api/call.h"

// The options that every route takes.
#define COMMON_OPTIONS "format precision normalized timeout_ms"

// Call it once, before any thread starts.
void api_prepare(void);

// Answers a call, with a problem if need be. Only the reply is left in the context, whose budget
// serves this one call.
Reply api_answer(Context *ctx, const Call *call);

// The same for one of the requests inside `batch`, whose `precision` and `normalized` it inherits.
// Its body, which is NULL if it has none, is parsed already, and its reply is JSON.
Reply api_answer_within(Context *ctx, const Request *batch, const Route *route, json_t *body);
