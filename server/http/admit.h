// What a request's headers alone decide.
#pragma once

#include "api/problem.h"
#include "server/http/exchange.h"

// Either accepts the request as geometry to compute, or gives it its reply: a page or a refusal.
void admit(Exchange *exchange, const char *path);

// Makes a problem the exchange's reply, in place of any other.
void refuse(Exchange *exchange, ProblemKind kind, const char *format, ...) PRINTF_LIKE(3, 4);
