// What a request's headers alone decide.
#pragma once

#include "server/http/exchange.h"

// Either accepts the request as geometry to compute, or gives it its reply: a page or a refusal.
void admit(Exchange *exchange, const char *path);
