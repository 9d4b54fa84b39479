#include "api/api.h"

#include <string.h>

#include "api/body/parse.h"
#include "api/negotiate.h"
#include "api/problem.h"

void api_prepare(void) {
    parse_prepare();
    number_format_prepare();
}

static bool read_precision(Node node, int *precision) {
    size_t decimals = 0;
    if (!read_size(node, 0, MAX_PRECISION, &decimals)) return false;
    if (is_given(node)) *precision = (int)decimals;
    return true;
}

// A request may shorten its deadline, but not extend it.
static bool read_timeout(Node node, int64_t received, int64_t *deadline) {
    Budget *budget = node_context(node)->budget;
    double milliseconds = 0;
    if (!is_given(node)) return true;
    if (!read_positive(node, &milliseconds)) return false;
    *deadline = received + (int64_t)ceil(lesser(milliseconds, INT32_MAX));
    if (!budget->deadline || *deadline < budget->deadline) budget->deadline = *deadline;
    return context_check_time(node_context(node));
}

// A request on its way to a reply.
typedef struct Answer {
    Context work; // all that is not the reply
    Writer writer;
    Request request;
    int64_t own_deadline;
} Answer;

static void begin_answer(Context *ctx, Answer *answer) {
    *answer = (Answer){context_scratch(ctx), writer_create(ctx)};
    answer->request = (Request){.ctx = &answer->work, .reply = &answer->writer};
}

static bool check_route_fields(Node body, const Route *route) {
    char options[sizeof COMMON_OPTIONS + sizeof route->options];
    stpcpy(stpcpy(options, COMMON_OPTIONS " "), route->options);
    return check_fields(body, route->fields, options);
}

static bool read_common_fields(const Call *call, Answer *answer) {
    Request *request = &answer->request;
    Node body = request->body;
    return check_route_fields(body, call->route) &&
           choose_format(call, optional(body, "format"), &request->format) &&
           read_precision(optional(body, "precision"), &request->reply->precision) &&
           read_bool(optional(body, "normalized"), &request->normalized) &&
           read_timeout(optional(body, "timeout_ms"), call->received, &answer->own_deadline);
}

static bool run_handler(const Route *route, Request *request) {
    bool is_json = request->format == FORMAT_JSON;
    if (is_json) begin_object(request->reply, NULL);
    if (!route->handle(request)) return false;
    if (is_json) end_container(request->reply);
    return context_ok(request->ctx);
}

static Reply end_answer(Context *ctx, Answer *answer, bool ok) {
    context_release(&answer->work);
    if (ok)
        return (Reply){200, format_content_type(answer->request.format),
                       .body = answer->writer.output, .summary = answer->request.summary,
                       .own_deadline = answer->own_deadline};

    context_release(ctx);
    Reply problem = failure_reply(ctx, ctx->failure);
    problem.own_deadline = answer->own_deadline;
    failure_clear(ctx->failure);
    return problem;
}

// A form's fields stand in for the request's, as the query string's do.
static bool offer_fields(const FormParts *fields, const char *options, Document *document) {
    for (size_t i = 0; i < fields->count; i++) {
        FormPart field = fields->items[i];
        char *value = NEW_ZEROED(document->ctx, char, field.content.size + 1);
        if (!value) return false;
        Parameter parameter = {field.name, memcpy(value, field.content.bytes, field.content.size)};
        if (!query_offer((Query){&parameter, 1}, options, document)) return false;
    }
    return true;
}

// Beside a file, the query string is the only place for options, so a mistyped one is refused.
static bool read_file_body(const Call *call, Document *document, Body *body) {
    Context *ctx = document->ctx;
    char options[sizeof COMMON_OPTIONS + sizeof call->route->options];
    stpcpy(stpcpy(options, COMMON_OPTIONS " "), call->route->options);
    return query_check(ctx, call->query, options) &&
           body_read_file(ctx, call->body, call->limits, options, body) &&
           offer_fields(&body->fields, COMMON_OPTIONS, document) &&
           offer_fields(&body->fields, call->route->options, document);
}

static bool read_document(const Call *call, Document *document) {
    Context *ctx = document->ctx;
    Body body;
    if (!context_check_time(ctx) ||
        !(call->route->takes_file
              ? read_file_body(call, document, &body)
              : body_read(ctx, call->body, call->limits, call->holds_files, &body)))
        return false;
    document->root = parse_json(ctx, body.json);
    document->files = body.files;
    document->file_limit = call->limits.file;
    return document->root && query_offer(call->query, COMMON_OPTIONS, document) &&
           query_offer(call->query, call->route->options, document);
}

Reply api_answer(Context *ctx, const Call *call) {
    Answer answer;
    begin_answer(ctx, &answer);
    Document document = {&answer.work};
    bool ok = read_document(call, &document);
    answer.request.body = document_root(&document);
    ok = ok && read_common_fields(call, &answer) && run_handler(call->route, &answer.request);
    return end_answer(ctx, &answer, ok);
}

Reply api_answer_within(Context *ctx, const Request *batch, const Route *route, json_t *body) {
    Answer answer;
    begin_answer(ctx, &answer);
    Document document = {&answer.work, body, .files = batch->body.document->files,
                         .file_limit = batch->body.document->file_limit};
    Request *request = &answer.request;
    request->body = document_root(&document);
    request->normalized = batch->normalized;
    request->reply->precision = batch->reply->precision;
    bool ok = (body || REFUSE(request->body, "\"body\" is missing; give an object")) &&
              read_common_fields(&(Call){route, .received = clock_milliseconds()}, &answer) &&
              (request->format == FORMAT_JSON ||
               REFUSE(optional(request->body, "format"),
                      "a batch holds only JSON; send this request by itself")) &&
              run_handler(route, request);
    return end_answer(ctx, &answer, ok);
}
