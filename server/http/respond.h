// From a reply to an HTTP response.
#pragma once

#include "server/http/exchange.h"

// The most memory that sending a reply adds to it.
#define SEND_WINDOW ((size_t)256 << 10)

// Queues the exchange's reply, whose memory the response then holds. False closes the connection.
MUST_CHECK bool respond(Exchange *exchange);
