// The steps of an exchange, as its network thread drives them.
#pragma once

#include "server/http/exchange.h"

// What libmicrohttpd knows once a request's headers are in.
typedef struct Arrival {
    Service *service;
    Network *network;
    HandBack *hand_back;
    Connection *connection;
    struct MHD_Connection *http;
    const char *method, *path, *version;
} Arrival;

// In these three, false closes the connection. The first sets the connection's exchange.
MUST_CHECK bool exchange_begin(const Arrival *arrival);

MUST_CHECK bool exchange_receive(Exchange *exchange, Text part);

// Called when the body has ended, and again after exchange_resume.
MUST_CHECK bool exchange_advance(Exchange *exchange);

// Stops the computing of a reply if its client has gone, or if its time ran out in the queue.
void exchange_watch(Exchange *exchange);

// The pool is done with it.
void exchange_resume(Exchange *exchange);

// The reply is sent whole, or else the connection has closed.
void exchange_end(Exchange *exchange, bool is_sent);
