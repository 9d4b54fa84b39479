#include <microhttpd.h>
#include <string.h>
#include <unistd.h>

#include "api/problem.h"
#include "server/cli/commands.h"
#include "server/cli/compute.h"
#include "server/process/file.h"

// Takes the query string off a target, in place.
static bool split_query(Context *ctx, char *target, Query *query) {
    Parameters parameters = {0};
    strsep(&target, "?");
    for (char *value; (value = strsep(&target, "&"));) {
        char *name = strsep(&value, "=");
        if (value) MHD_http_unescape(value);
        if (*name && !ARRAY_PUSH(ctx, &parameters, (Parameter){name, value})) return false;
    }
    *query = (Query){parameters.items, parameters.count};
    return true;
}

// The route is written as in a URL, and so may have a query string.
static bool answer(Context *ctx, const Options *options, Work *work) {
    char *path = NEW_COPY(ctx, char, options->route, strlen(options->route) + 1);
    Call call = {.holds_files = true};
    if (!path || !split_query(ctx, path, &call.query)) return false;
    call.route = api_find_route(path);
    if (!call.route) {
        work->reply = not_found_reply(&work->ctx, path);
        return true;
    }
    size_t limit = body_limit(options->body_limits, call.holds_files);
    if (!file_read(ctx, options->file ? options->file : "-", limit, &call.body)) return false;
    if (call.body.size > limit) {
        work->reply = too_large_reply(&work->ctx, options->body_limits, call.holds_files);
        return true;
    }
    work_receive(work, call, options, INT64_MAX);
    return compute(ctx, work, options->workers, NULL);
}

static bool print(Context *ctx, const Reply *reply) {
    if (!file_write(ctx, "-", &reply->body)) return false;
    if (isatty(STDOUT_FILENO)) putchar('\n');
    return true;
}

bool call(Context *ctx, const Options *options) {
    Work work;
    work_init(&work, options);
    bool ok = answer(ctx, options, &work) && print(ctx, &work.reply) && !work.reply.code;
    context_release(&work.ctx);
    return ok;
}
