#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "api/problem.h"
#include "server/commands.h"
#include "server/file.h"
#include "server/pool.h"
#include "server/work.h"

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

// The route is written as in a URL, and so may end in "?format=NAME".
static bool answer(Context *ctx, const Options *options, Work *work) {
    char *path = NEW_COPY(ctx, char, options->route, strlen(options->route) + 1);
    if (!path) return false;
    const char *query = strstr(path, "?format=");
    path[strcspn(path, "?")] = '\0';
    Call call = {api_find_route(path), .format = query ? query + strlen("?format=") : NULL};
    if (!call.route) {
        work->reply = not_found_reply(&work->ctx, path);
        return true;
    }
    if (!file_read(ctx, options->file ? options->file : "-", options->max_body, &call.body))
        return false;
    if (call.body.size > options->max_body) {
        work->reply = too_large_reply(&work->ctx, options->max_body);
        return true;
    }
    work_receive(work, call, options);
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
