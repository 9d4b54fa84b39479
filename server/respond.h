// From a reply to an HTTP response.
#pragma once

#include "server/exchange.h"

// Queues the exchange's reply, whose memory the response then holds. False closes the connection.
MUST_CHECK bool respond(Exchange *exchange);
