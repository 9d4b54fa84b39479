// The threads that do geometry. They run queued jobs in order, and lend idle time to parallel_for.
//
// While every worker is busy, a waiting job may get a trial: a short run on a spare thread. Small
// requests finish in theirs, and so overtake heavy ones. The rest keep their place in the queue.
#pragma once

#include <sys/queue.h>

#include "geometry/base/parallel.h"

// The trials that may run at once, beside the workers.
#define TRIAL_THREADS 2

typedef struct Job Job;

struct Job {
    void (*run)(Job *job);
    bool (*try)(Job *job);    // optional: a short run, which says whether it was enough
    void (*finish)(Job *job); // optional: the pool's last use of the job

    // The pool's own.
    TAILQ_ENTRY(Job) link;
    bool is_waiting, was_tried;
};

typedef struct Pool Pool;

// Runs `workers` jobs at once and lets `queue` more wait. NULL if the system refuses.
Pool *pool_create(size_t workers, size_t queue);

// Finishes every job first.
void pool_destroy(Pool *pool);

Executor *pool_executor(Pool *pool);

// False if the queue is full.
MUST_CHECK bool pool_submit(Pool *pool, Job *job);

// Takes back a job if it is only waiting. None of its functions is then called.
MUST_CHECK bool pool_withdraw(Pool *pool, Job *job);

typedef struct PoolLoad {
    size_t running, queued;
} PoolLoad;

PoolLoad pool_load(Pool *pool);
