#include "geometry/base/parallel.h"

#include <pthread.h>

typedef struct Loop {
    Context *owner;
    size_t count;
    Task *task;
    void *job;
    atomic_size_t next;
    pthread_mutex_t lock; // guards the owner and what follows
    size_t failed_index;
    Failure failure;
} Loop;

static void keep_earliest_failure(Loop *loop, size_t index, Failure *failure) {
    if (index < loop->failed_index) {
        Failure later = loop->failure;
        loop->failure = *failure;
        loop->failed_index = index;
        *failure = later;
    }
    failure_clear(failure);
}

// Indices are claimed in rising order, so every index below a failed one still runs.
static void take_tasks(void *argument) {
    Loop *loop = argument;
    Failure failure = {0};
    Context ctx = context_create(loop->owner->budget, &failure);
    size_t index = 0;
    while ((index = atomic_fetch_add(&loop->next, 1)) < loop->count) {
        if (!context_check_time(&ctx) || !loop->task(&ctx, loop->job, index)) {
            atomic_store(&loop->next, loop->count);
            break;
        }
    }
    pthread_mutex_lock(&loop->lock);
    context_adopt(loop->owner, &ctx);
    if (index < loop->count) keep_earliest_failure(loop, index, &failure);
    pthread_mutex_unlock(&loop->lock);
}

bool parallel_for(Context *ctx, size_t count, Task *task, void *job) {
    if (count <= 1) return count == 0 || task(ctx, job, 0);

    Loop loop = {.owner = ctx,
                 .count = count,
                 .task = task,
                 .job = job,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .failed_index = count};
    Executor *executor = ctx->budget->executor;
    if (executor)
        executor->run(executor, take_tasks, &loop, count - 1);
    else
        take_tasks(&loop);
    pthread_mutex_destroy(&loop.lock);

    if (loop.failed_index == count) return true;
    if (context_ok(ctx))
        *ctx->failure = loop.failure;
    else
        failure_clear(&loop.failure);
    return false;
}

typedef struct Ranges {
    size_t count, grain;
    RangeTask *task;
    void *job;
} Ranges;

static bool run_range(Context *ctx, void *job, size_t index) {
    const Ranges *ranges = job;
    size_t begin = index * ranges->grain;
    return ranges->task(ctx, ranges->job, begin, size_min(begin + ranges->grain, ranges->count));
}

bool parallel_ranges(Context *ctx, size_t count, size_t grain, RangeTask *task, void *job) {
    Ranges ranges = {count, grain, task, job};
    return parallel_for(ctx, (count + grain - 1) / grain, run_range, &ranges);
}
