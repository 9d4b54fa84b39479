// One request and its reply, from the headers to the last byte sent.
//
// An exchange belongs to its network thread, except between exchange_advance handing it to the pool
// and exchange_resume, when that thread may only watch it.
#pragma once

#include <microhttpd.h>

#include "api/problem.h"
#include "server/http/connection.h"
#include "server/http/service.h"
#include "server/http/upload.h"
#include "server/process/work.h"

typedef struct Network Network;

// Gives an exchange that the pool has finished back to its network thread.
typedef void HandBack(Network *network, Exchange *exchange);

typedef enum Stage {
    STAGE_RECEIVING,
    STAGE_COMPUTING, // libmicrohttpd has the connection suspended
    STAGE_SENDING,
} Stage;

struct Exchange {
    Job job; // first, so that it leads back to the exchange
    Service *service;
    Network *network;
    HandBack *hand_back;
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

// Makes a problem the exchange's reply, in place of any other.
void refuse(Exchange *exchange, ProblemKind kind, const char *format, ...) PRINTF_LIKE(3, 4);

// Gives up one owner's hold on an exchange. The last has it freed.
void exchange_release(void *argument);

// A request header, or NULL.
static inline const char *exchange_header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->http, MHD_HEADER_KIND, name);
}
