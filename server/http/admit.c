#include "server/http/admit.h"

#include <string.h>

#include "server/http/pages.h"

static bool is_method(const Exchange *exchange, const char *method) {
    return strcmp(exchange->record.method, method) == 0;
}

// Answers OPTIONS, which browsers send first and without a key, and refuses other methods.
static bool check_method(Exchange *exchange, bool is_route) {
    if (is_route ? is_method(exchange, "POST")
                 : is_method(exchange, "GET") || is_method(exchange, "HEAD"))
        return true;
    exchange->methods = is_route ? "POST, OPTIONS" : "GET, HEAD, OPTIONS";
    if (is_method(exchange, "OPTIONS"))
        exchange->work.reply = (Reply){MHD_HTTP_NO_CONTENT};
    else
        refuse(exchange, PROBLEM_METHOD_NOT_ALLOWED, "%s takes %s, not %s", exchange->record.path,
               is_route ? "a POST with a JSON body" : "a GET", exchange->record.method);
    return false;
}

static bool check_key(Exchange *exchange) {
    const char *authorization = exchange_header(exchange, "Authorization");
    if (keys_admit(&exchange->service->keys, authorization)) return true;
    refuse(exchange, PROBLEM_UNAUTHORIZED, "%s; send one as \"Authorization: Bearer KEY\"",
           authorization ? "the request has none of this server's keys" : "a key is needed");
    return false;
}

// The request is counted before the phase is read, so that shutdown cannot miss it.
static void accept_if_open(Exchange *exchange) {
    Service *service = exchange->service;
    if (exchange->connection->is_surplus) {
        refuse(exchange, PROBLEM_OVERLOADED,
               "all %zu connections are in use; try again, or raise --max-connections",
               service->options.max_connections);
        return;
    }
    service->accepted++;
    exchange->is_accepted = service->phase != PHASE_CLOSING;
    if (exchange->is_accepted) return;
    service->accepted--;
    refuse(exchange, PROBLEM_SHUTTING_DOWN, "this server takes no new requests; try again");
}

void admit(Exchange *exchange, const char *path) {
    const Route *route = exchange->record.route = api_find_route(path);
    const Page *page = route ? NULL : page_find(path);
    if (route) {
        if (check_method(exchange, true) && check_key(exchange)) accept_if_open(exchange);
    } else if (page) {
        if (check_method(exchange, false) && (page->is_public || check_key(exchange)))
            page->write(exchange, path);
    } else if (is_method(exchange, "OPTIONS")) {
        check_method(exchange, true); // or a browser would hide the 404 from its page
    } else {
        exchange->work.reply = not_found_reply(&exchange->work.ctx, path);
    }
}
