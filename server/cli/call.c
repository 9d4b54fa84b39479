#include <errno.h>
#include <microhttpd.h>
#include <string.h>
#include <unistd.h>

#include "api/problem.h"
#include "server/cli/commands.h"
#include "server/process/file.h"
#include "server/process/pool.h"
#include "server/process/work.h"

typedef struct CallJob {
    Job job; // first, so that it leads back here
    Pool *pool;
    Work *work;
} CallJob;

static void run_job(Job *job) {
    const CallJob *call = (CallJob *)job;
    work_run(call->work, pool_executor(call->pool));
}

// The work runs on a worker, whose stack is larger than this thread's.
static bool compute(Context *ctx, Work *work, size_t workers) {
    CallJob job = {{run_job}, pool_create(workers, 0), work};
    if (!job.pool) return FAIL(ctx, STATUS_NO_MEMORY, "cannot start workers: %s", strerror(errno));
    bool ok = pool_submit(job.pool, &job.job);
    pool_destroy(job.pool);
    return ok;
}

// Takes the query string off a target, in place.
static bool split_query(Context *ctx, char *target, Query *query) {
    ARRAY(Parameter) parameters = {0};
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
    return compute(ctx, work, options->workers);
}

static bool print(Context *ctx, const Reply *reply) {
    for (const Chunk *chunk = reply->body.first; chunk; chunk = chunk->next)
        fwrite(chunk->bytes, 1, chunk->size, stdout);
    if (isatty(STDOUT_FILENO)) putchar('\n');
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           FAIL(ctx, STATUS_INVALID, "cannot write the reply: %s", strerror(errno));
}

bool call(Context *ctx, const Options *options) {
    Work work;
    work_init(&work, options);
    bool ok = answer(ctx, options, &work) && print(ctx, &work.reply) && !work.reply.code;
    context_release(&work.ctx);
    return ok;
}
