// A request is answered in the first of three places that will do: on its network thread if it is
// tiny, in a trial if it is small and the workers are busy, or else by a worker.
#include "server/http/lifecycle.h"

#include <stdlib.h>
#include <string.h>

#include "api/negotiate.h"
#include "server/http/admit.h"
#include "server/http/respond.h"

// The work of an evaluation is bounded by the sizes of its body and its reply. Within these, it
// takes about as long as the hand-off to a worker would.
#define TINY_BODY ((size_t)2 << 10)
static const Trial TINY = {.bytes = (size_t)64 << 10, .milliseconds = 5};

#define SMALL_BODY ((size_t)64 << 10)
static const Trial SMALL = {.bytes = (size_t)8 << 20, .milliseconds = 25};

// Most clients read no reply until they have sent their whole body, so the body of a refused
// request is read and discarded, up to this much more than its limit.
#define DISCARD_LIMIT ((size_t)256 << 20)

static bool has_reply(const Exchange *exchange) {
    return exchange->work.reply.status != 0;
}

static bool send_reply(Exchange *exchange) {
    exchange->stage = STAGE_SENDING;
    exchange->record.status = exchange->work.reply.status;
    exchange->record.code = exchange->work.reply.code;
    upload_release(&exchange->upload);
    connection_await_client(exchange->connection);
    return respond(exchange);
}

// Receiving

static size_t size_limit(const Exchange *exchange) {
    return body_limit(exchange->service->options.body_limits, exchange->holds_files);
}

static void check_size(Exchange *exchange, size_t size) {
    if (size > size_limit(exchange) && !has_reply(exchange))
        exchange->work.reply = too_large_reply(
            &exchange->work.ctx, exchange->service->options.body_limits, exchange->holds_files);
}

static bool is_worth_reading(const Exchange *exchange, size_t size) {
    return size <= size_limit(exchange) + DISCARD_LIMIT;
}

static bool wants_gzip(const Exchange *exchange) {
    Compression when = exchange->service->options.compress;
    return (when == COMPRESS_AUTO ? !exchange->connection->is_loopback : when == COMPRESS_ALWAYS) &&
           accepts_gzip(exchange_header(exchange, "Accept-Encoding"));
}

bool exchange_begin(const Arrival *arrival) {
    Service *service = arrival->service;
    Exchange *exchange = malloc(sizeof *exchange);
    if (!exchange) return false;
    *exchange = (Exchange){.service = service,
                           .network = arrival->network,
                           .hand_back = arrival->hand_back,
                           .connection = arrival->connection,
                           .http = arrival->http,
                           .is_http_1_0 = strcmp(arrival->version, MHD_HTTP_VERSION_1_0) == 0,
                           .owners = 1};
    exchange->connection->exchange = exchange;
    connection_await_client(exchange->connection);
    record_begin(&exchange->record, arrival->method, arrival->path,
                 exchange_header(exchange, "X-Request-Id"));
    exchange->record.client = exchange->connection->client;
    work_init(&exchange->work, &service->options);
    exchange->work.wants_gzip = wants_gzip(exchange);
    admit(exchange, arrival->path);

    const Route *route = exchange->record.route;
    exchange->holds_files =
        (route && route->takes_file) || is_form_type(exchange_header(exchange, "Content-Type"));
    const char *length = exchange_header(exchange, "Content-Length");
    size_t size = length ? strtoul(length, NULL, 10) : size_limit(exchange);
    exchange->upload = (Upload){&service->uploads, .limit = size};
    check_size(exchange, size);

    // A reply queued now closes the connection, so it waits unless that saves an upload.
    bool skips_body = has_reply(exchange) &&
                      (exchange_header(exchange, "Expect") || !is_worth_reading(exchange, size));
    return !skips_body || send_reply(exchange);
}

static void refuse_to_hold(Exchange *exchange, const char *what) {
    refuse(exchange, PROBLEM_OVERLOADED,
           "there is no memory left for %s; try again, or raise --max-buffered", what);
}

bool exchange_receive(Exchange *exchange, Text part) {
    size_t size = exchange->record.bytes_in += part.size;
    check_size(exchange, size);
    if (!has_reply(exchange) && !upload_append(&exchange->upload, part))
        refuse_to_hold(exchange, "uploads");
    if (has_reply(exchange)) upload_release(&exchange->upload);
    return is_worth_reading(exchange, size);
}

// Computing. The job's functions run on the pool's threads.

static void hold_reply(Exchange *exchange) {
    upload_release(&exchange->upload);
    size_t size = output_size(&exchange->work.reply.body);
    if (size <= ACCOUNT_ALLOWANCE) return; // respond keeps no more than its bytes
    if (!account_claim(&exchange->service->replies, &exchange->reply_share,
                       exchange->work.budget.bytes + size_min(size, SEND_WINDOW)))
        refuse_to_hold(exchange, "replies that clients have yet to read");
}

static bool try_within(Exchange *exchange, Trial trial) {
    if (!work_try(&exchange->work, trial)) return false;
    hold_reply(exchange);
    return true;
}

static void run_job(Job *job) {
    Exchange *exchange = (Exchange *)job;
    work_run(&exchange->work, pool_executor(exchange->service->pool));
    hold_reply(exchange);
}

static bool try_job(Job *job) {
    return try_within((Exchange *)job, SMALL);
}

static void finish_job(Job *job) {
    Exchange *exchange = (Exchange *)job;
    exchange->service->last_busy = clock_milliseconds();
    exchange->hand_back(exchange->network, exchange);
}

static bool is_tiny(const Call *call) {
    return call->body.size <= TINY_BODY && strstr(call->route->path, "/evaluate");
}

static enum MHD_Result add_parameter(void *end, enum MHD_ValueKind kind, const char *name,
                                     const char *value) {
    (void)kind;
    *(*(Parameter **)end)++ = (Parameter){name, value};
    return MHD_YES;
}

// The strings are libmicrohttpd's, and last as long as the request.
static bool list_parameters(Exchange *exchange, Query *query) {
    int count = MHD_get_connection_values(exchange->http, MHD_GET_ARGUMENT_KIND, NULL, NULL);
    if (count <= 0) return true;
    Parameter *end = exchange->parameters = malloc((size_t)count * sizeof *end);
    if (!end) return false;
    MHD_get_connection_values(exchange->http, MHD_GET_ARGUMENT_KIND, add_parameter, &end);
    *query = (Query){exchange->parameters, (size_t)count};
    return true;
}

// Leaves the exchange with a reply, or else with the pool.
static void compute(Exchange *exchange) {
    Service *service = exchange->service;
    Call call = {exchange->record.route,
                 {exchange->upload.bytes, exchange->upload.size},
                 .accept = exchange_header(exchange, "Accept"),
                 .holds_files = exchange->holds_files};
    if (!list_parameters(exchange, &call.query)) {
        refuse(exchange, PROBLEM_OVERLOADED, "the system is out of memory; try again later");
        return;
    }
    work_receive(&exchange->work, call, &service->options, service->stop_deadline);
    if (is_tiny(&call) && try_within(exchange, TINY)) return;

    exchange->job = (Job){run_job, call.body.size <= SMALL_BODY ? try_job : NULL, finish_job};
    if (pool_submit(service->pool, &exchange->job)) {
        exchange->stage = STAGE_COMPUTING;
        MHD_suspend_connection(exchange->http);
    } else {
        refuse(exchange, PROBLEM_OVERLOADED,
               "every worker is busy and %zu requests are waiting; try again, or raise --queue",
               service->options.queue);
    }
}

bool exchange_advance(Exchange *exchange) {
    if (!has_reply(exchange)) compute(exchange);
    if (exchange->stage == STAGE_COMPUTING) return true;
    return !exchange->connection->is_dropped && send_reply(exchange);
}

void exchange_watch(Exchange *exchange) {
    Connection *connection = exchange->connection;
    if (!connection->is_dropped &&
        connection_is_gone(connection, &exchange->was_probed, exchange->is_http_1_0)) {
        connection_drop(connection);
        work_cancel(&exchange->work);
    }
    bool is_over = connection->is_dropped || clock_milliseconds() >= exchange->work.deadline;
    if (!is_over || !pool_withdraw(exchange->service->pool, &exchange->job)) return;
    refuse(exchange, PROBLEM_DEADLINE_EXCEEDED,
           "the time allowed ran out while every worker was busy; try again, or raise timeout_ms "
           "or the server's --timeout-ms");
    exchange_resume(exchange);
}

void exchange_resume(Exchange *exchange) {
    exchange->stage = STAGE_SENDING;
    connection_await_client(exchange->connection);
    MHD_resume_connection(exchange->http);
}

// Ending

void exchange_end(Exchange *exchange, bool is_sent) {
    Service *service = exchange->service;
    Record *record = &exchange->record;
    if (is_sent) record->bytes_out = exchange->sending.size;
    record_time(record);
    metrics_count(service->metrics, record);
    LogLevel level = service->options.log;
    if (level == LOG_ALL || (level == LOG_ERRORS && record->status >= MHD_HTTP_BAD_REQUEST))
        log_request(service->log, record);

    exchange->connection->exchange = NULL;
    connection_await_client(exchange->connection);
    if (exchange->is_accepted) service->accepted--;
    exchange_release(exchange);
}
