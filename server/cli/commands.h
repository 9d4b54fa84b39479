// What the program can do. Each gives false with the cause recorded, or with none if its output
// says why.
#pragma once

#include "server/process/options.h"

// Serves until SIGTERM or SIGINT, then finishes the requests that it has accepted.
MUST_CHECK bool serve(Context *ctx, const Options *options);

// Answers one request on standard output.
MUST_CHECK bool call(Context *ctx, const Options *options);

// Writes a model's file, or a JSON request, in the format that the output's extension names.
MUST_CHECK bool convert(Context *ctx, const Options *options);

// Asks a running server for /healthz, so that a container needs no other client.
MUST_CHECK bool check_health(Context *ctx, const Options *options);
