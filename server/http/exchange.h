// One request and its reply, from the headers to the last byte sent.
//
// An exchange belongs to its network thread, except between exchange_advance handing it to the pool
// and exchange_resume, when that thread may only watch it.
#pragma once

#include <microhttpd.h>

#include "server/http/connection.h"
#include "server/http/service.h"
#include "server/http/upload.h"
#include "server/process/work.h"

typedef struct Network Network;

typedef enum Stage {
    STAGE_RECEIVING,
    STAGE_COMPUTING, // libmicrohttpd has the connection suspended
    STAGE_SENDING,
} Stage;

struct Exchange {
    Job job; // first, so that it leads back to the exchange
    Service *service;
    Network *network;
    Connection *connection;
    struct MHD_Connection *http;
    Stage stage;
    bool is_accepted, is_http_1_0, was_probed;
    unsigned owners; // the request and its response, which libmicrohttpd ends in either order
    Record record;
    Upload upload;
    bool holds_files;    // so says its Content-Type
    Work work;           // a reply found here before the body's end makes the rest go unread
    Text constant_body;  // sent in place of the reply's own
    const char *methods; // for an Allow header
    const char *entity_tag;
    Parameter *parameters; // of the query string
    Share reply_share;
    struct {
        const Chunk *chunk;
        uint64_t start; // of that chunk, in the reply
        size_t size;    // of all that there is to send
    } sending;
};

// What libmicrohttpd knows once a request's headers are in.
typedef struct Arrival {
    Service *service;
    Network *network;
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

// Gives up one owner's hold on an exchange. The last has it freed.
void exchange_release(void *argument);
void exchange_free(Exchange *exchange);

// A request header, or NULL.
static inline const char *exchange_header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->http, MHD_HEADER_KIND, name);
}
