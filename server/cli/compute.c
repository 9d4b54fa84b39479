// The work runs on a worker, whose stack is larger than this thread's.
#include "server/cli/compute.h"

#include <errno.h>
#include <semaphore.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "server/process/pool.h"

#define CLEAR_LINE "\r\033[K"

typedef struct CallJob {
    Job job; // first, so that it leads back here
    Pool *pool;
    Work *work;
    sem_t done;
} CallJob;

static void run_job(Job *job) {
    CallJob *call = (CallJob *)job;
    work_run(call->work, pool_executor(call->pool));
    sem_post(&call->done);
}

// Work that ends within a second shows nothing.
static void show_progress(CallJob *job, const char *label) {
    struct timespec next;
    clock_gettime(CLOCK_REALTIME, &next);
    size_t seconds = 0;
    for (next.tv_sec++; sem_timedwait(&job->done, &next) != 0; next.tv_sec++)
        fprintf(stderr, CLEAR_LINE "%.40s: %zu s, %zu MiB in use", label, ++seconds,
                atomic_load(&job->work->budget.bytes) >> 20);
    if (seconds > 0) fputs(CLEAR_LINE, stderr);
}

bool compute(Context *ctx, Work *work, size_t workers, const char *label) {
    CallJob job = {{run_job}, pool_create(workers, 0), work};
    if (!job.pool) return FAIL(ctx, STATUS_NO_MEMORY, "cannot start workers: %s", strerror(errno));
    sem_init(&job.done, 0, 0);
    bool ok = pool_submit(job.pool, &job.job);
    if (ok && label && isatty(STDERR_FILENO)) show_progress(&job, label);
    pool_destroy(job.pool);
    sem_destroy(&job.done);
    return ok;
}
