#include "api/api.h"

#include "api/negotiate.h"
#include "api/problem.h"
#include "api/read/parse.h"

// The fields that every route takes.
#define COMMON_FIELDS "format precision normalized timeout_ms"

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
static bool read_timeout(Node node, int64_t received, Budget *budget) {
    double milliseconds = 0;
    if (!is_given(node)) return true;
    if (!read_positive(node, &milliseconds)) return false;
    int64_t deadline = received + (int64_t)ceil(lesser(milliseconds, INT32_MAX));
    if (!budget->deadline || deadline < budget->deadline) budget->deadline = deadline;
    return context_check_time(node_context(node));
}

static bool run_handler(const Call *call, Request *request) {
    Node body = request->body;
    if (!check_fields(body, call->route->fields, COMMON_FIELDS) ||
        !choose_format(call, optional(body, "format"), &request->format) ||
        !read_precision(optional(body, "precision"), &request->reply->precision) ||
        !read_bool(optional(body, "normalized"), &request->normalized) ||
        !read_timeout(optional(body, "timeout_ms"), call->received, request->ctx->budget))
        return false;

    bool is_json = request->format == FORMAT_JSON;
    if (is_json) begin_object(request->reply, NULL);
    if (!call->route->handle(request)) return false;
    if (is_json) end_container(request->reply);
    return context_ok(request->ctx);
}

Reply api_answer(Context *ctx, const Call *call) {
    Context work = context_scratch(ctx);
    Writer writer = writer_create(ctx);
    Document document = {&work, context_check_time(ctx) ? parse_json(&work, call->body) : NULL};
    Request request = {.ctx = &work, .body = document_root(&document), .reply = &writer};
    bool ok = document.root && run_handler(call, &request);
    context_release(&work);
    if (ok) return (Reply){200, format_content_type(request.format), NULL, writer.output};

    context_release(ctx);
    Reply problem = failure_reply(ctx, ctx->failure);
    failure_clear(ctx->failure);
    return problem;
}
