// A large reply is copied to the socket through a window that fits the processor's cache. Handing
// libmicrohttpd the list of chunks would save that copy, but it gives up if the list does not fit
// beside the request's headers, one send could hold the network thread for as long as a quick
// client kept reading, and nothing would tell how much a client that left had been sent.
#include "server/http/respond.h"

#include <stdlib.h>
#include <string.h>

#include "server/http/cors.h"

// The playground loads only its own files. Nothing else, such as an SVG reply, may run at all.
#define PAGE_POLICY                                                                                \
    "default-src 'self' blob: data:; script-src 'self'; style-src 'self' 'unsafe-inline'"
#define REPLY_POLICY "default-src 'none'; style-src 'unsafe-inline'"

typedef struct MHD_Response Response;

// One buffer goes out along with the headers, and holds none of the room that the chunks had spare.
static Response *wrap_joined(Work *work, size_t size) {
    char *bytes = malloc(size);
    if (!bytes) return NULL;
    output_join(&work->reply.body, bytes);
    work->reply.body = (Output){0};
    context_release(&work->ctx);
    Response *response = MHD_create_response_from_buffer(size, bytes, MHD_RESPMEM_MUST_FREE);
    if (!response) free(bytes);
    return response;
}

// All before the position has been sent. Positions only rise, so the search for one starts at the
// chunk that held the last.
static ssize_t fill_window(void *argument, uint64_t position, char *window, size_t room) {
    Exchange *exchange = argument;
    exchange->record.bytes_out = position;
    const Chunk *chunk = exchange->sending.chunk;
    for (; position >= exchange->sending.start + chunk->size; chunk = chunk->next)
        exchange->sending.start += chunk->size;
    exchange->sending.chunk = chunk;

    size_t filled = 0, skip = position - exchange->sending.start;
    for (; chunk && filled < room; chunk = chunk->next, skip = 0) {
        size_t size = size_min(chunk->size - skip, room - filled);
        memcpy(window + filled, chunk->bytes + skip, size);
        filled += size;
    }
    return (ssize_t)filled;
}

static Response *wrap_constant(Text body) {
    union {
        const char *constant;
        void *loose; // libmicrohttpd only reads it, but has no const form before 1.0
    } bytes = {body.bytes};
    return MHD_create_response_from_buffer(body.size, bytes.loose, MHD_RESPMEM_PERSISTENT);
}

// libmicrohttpd takes the length of these replies from their bodies, and then leaves those out.
static bool is_bodiless(const Exchange *exchange) {
    return exchange->work.reply.status == MHD_HTTP_NOT_MODIFIED ||
           strcmp(exchange->record.method, "HEAD") == 0;
}

static Response *wrap_body(Exchange *exchange) {
    const Output *body = &exchange->work.reply.body;
    size_t size = output_size(body);
    exchange->sending.size = is_bodiless(exchange) ? 0 : size + exchange->constant_body.size;
    if (size == 0) return wrap_constant(exchange->constant_body);
    if (size <= ACCOUNT_ALLOWANCE) return wrap_joined(&exchange->work, size);

    exchange->sending.chunk = body->first;
    Response *response = MHD_create_response_from_callback(size, size_min(size, SEND_WINDOW),
                                                           fill_window, exchange, exchange_release);
    if (response) exchange->owners++;
    return response;
}

// A NULL value adds nothing.
static bool add(Response *response, const char *name, const char *value) {
    return !value || MHD_add_response_header(response, name, value) == MHD_YES;
}

static bool add_cors(Response *response, const Exchange *exchange) {
    const char *origin =
        cors_allowed(exchange->service->options.cors_origin, exchange_header(exchange, "Origin"));
    if (!origin) return true;
    if (!add(response, "Access-Control-Allow-Origin", origin)) return false;
    if (exchange->work.reply.status != MHD_HTTP_NO_CONTENT)
        return add(response, "Access-Control-Expose-Headers",
                   "X-Request-Id, Retry-After, Server-Timing, Splined-Skipped");
    // The wildcard stands for every header but this one.
    return add(response, "Access-Control-Allow-Headers", "Authorization, *") &&
           add(response, "Access-Control-Allow-Methods", exchange->methods) &&
           add(response, "Access-Control-Max-Age", "86400");
}

// Caches and browsers need no telling about JSON in reply to a POST, the common case.
static bool add_browser_rules(Response *response, const Exchange *exchange) {
    const char *type = exchange->work.reply.content_type;
    bool is_page = !exchange->record.route;
    if (is_page && !(add(response, "Cache-Control", "no-cache") &&
                     add(response, "ETag", exchange->entity_tag) &&
                     add(response, "Vary", "Origin, Accept-Encoding")))
        return false;
    return !type || strstr(type, "json") ||
           (add(response, "X-Content-Type-Options", "nosniff") &&
            add(response, "Content-Security-Policy", is_page ? PAGE_POLICY : REPLY_POLICY));
}

static bool add_timing(Response *response, Record *record) {
    char value[sizeof "total;dur=" + NUMBER_ROOM];
    record_time(record);
    *number_format(stpcpy(value, "total;dur="), (double)record->microseconds / 1000, SHORTEST) = 0;
    return add(response, "Server-Timing", value);
}

static bool add_headers(Response *response, Exchange *exchange) {
    const Reply *reply = &exchange->work.reply;
    bool closes = exchange->connection->is_surplus || exchange->service->phase != PHASE_SERVING;
    char skipped[NUMBER_ROOM];
    *number_format_index(skipped, reply->summary.skipped) = '\0';
    return add(response, "Content-Type", reply->content_type) &&
           add(response, "Splined-Skipped", reply->summary.skipped ? skipped : NULL) &&
           add(response, "Content-Encoding", exchange->work.is_gzipped ? "gzip" : NULL) &&
           add(response, "X-Request-Id", exchange->record.id) &&
           add(response, "Allow", exchange->methods) &&
           add(response, "WWW-Authenticate",
               reply->status == MHD_HTTP_UNAUTHORIZED ? "Bearer" : NULL) &&
           add(response, "Retry-After",
               reply->status == MHD_HTTP_SERVICE_UNAVAILABLE ? "1" : NULL) &&
           add(response, "Connection", closes ? "close" : NULL) && add_cors(response, exchange) &&
           add_browser_rules(response, exchange) &&
           (!exchange->is_accepted || add_timing(response, &exchange->record));
}

bool respond(Exchange *exchange) {
    const Reply *reply = &exchange->work.reply;
    Response *response = wrap_body(exchange);
    if (!response) return false;
    bool ok = add_headers(response, exchange) &&
              MHD_queue_response(exchange->http, reply->status, response) == MHD_YES;
    MHD_destroy_response(response);
    return ok;
}
