// There are more threads than workers, and each takes whichever of three roles has room: running a
// job, trying one, or helping with a parallel loop. Help is given only while a worker's share of
// the processor is idle, yet a new job never waits for a helper to come back.
//
// The thread that slept last wakes first, since its caches and its part of the heap are still warm.
#include "server/process/pool.h"

#include <stdlib.h>

#include "server/process/thread.h"

// A parallel loop that takes helpers. It lives on its owner's stack.
typedef struct Offer {
    void (*work)(void *argument);
    void *argument;
    size_t wanted, helping;
    pthread_cond_t helpers_left;
    TAILQ_ENTRY(Offer) link;
} Offer;

// A thread with no role. It lives on that thread's stack.
typedef struct Sleeper {
    pthread_cond_t alarm;
    bool is_woken;
    struct Sleeper *earlier;
} Sleeper;

struct Pool {
    Executor executor; // first, so that it leads back to the pool
    size_t workers, queue_limit;

    pthread_mutex_t lock; // guards all that follows, the jobs' own fields and the offers
    Sleeper *last_sleeper;
    TAILQ_HEAD(Jobs, Job) queue; // jobs on trial stay in it
    TAILQ_HEAD(, Offer) offers;
    size_t queued, running, trying, helping;
    size_t blocked; // of those running or helping, the ones that wait for their own helpers
    bool is_closing;

    size_t thread_count;
    Thread threads[];
};

static Job *job_to_run(const Pool *pool) {
    if (pool->running == pool->workers) return NULL;
    Job *job = TAILQ_FIRST(&pool->queue);
    while (job && !job->is_waiting)
        job = TAILQ_NEXT(job, link);
    return job;
}

// The newest comes first, so that a burst of heavy jobs does not hold up the small one behind it.
static Job *job_to_try(const Pool *pool) {
    if (pool->trying == TRIAL_THREADS) return NULL;
    Job *job = TAILQ_LAST(&pool->queue, Jobs);
    while (job && (!job->try || job->was_tried))
        job = TAILQ_PREV(job, Jobs, link);
    return job;
}

static Offer *offer_to_take(const Pool *pool) {
    size_t computing = pool->running + pool->helping - pool->blocked;
    if (computing >= pool->workers || pool->helping == pool->workers) return NULL;
    Offer *offer = TAILQ_FIRST(&pool->offers);
    while (offer && offer->wanted == 0)
        offer = TAILQ_NEXT(offer, link);
    return offer;
}

static bool has_work(const Pool *pool) {
    return job_to_run(pool) || job_to_try(pool) || offer_to_take(pool);
}

static void sleep_until_woken(Pool *pool) {
    Sleeper sleeper = {PTHREAD_COND_INITIALIZER, .earlier = pool->last_sleeper};
    pool->last_sleeper = &sleeper;
    while (!sleeper.is_woken)
        pthread_cond_wait(&sleeper.alarm, &pool->lock);
    pthread_cond_destroy(&sleeper.alarm);
}

static void wake_one(Pool *pool) {
    Sleeper *sleeper = pool->last_sleeper;
    if (!sleeper) return;
    pool->last_sleeper = sleeper->earlier;
    sleeper->is_woken = true;
    pthread_cond_signal(&sleeper->alarm);
}

// Each thread that takes a role wakes the next, for as long as there are roles to take.
static void unlock_and_wake(Pool *pool) {
    if (has_work(pool)) wake_one(pool);
    pthread_mutex_unlock(&pool->lock);
}

static void dequeue(Pool *pool, Job *job) {
    TAILQ_REMOVE(&pool->queue, job, link);
    job->is_waiting = false;
    pool->queued--;
}

// The three roles are entered and left with the lock held.

// The job's place is given up first, so that a client's next request finds it free.
static void finish_job(Pool *pool, Job *job) {
    if (!job->finish) return;
    pthread_mutex_unlock(&pool->lock);
    job->finish(job);
    pthread_mutex_lock(&pool->lock);
}

static void run_job(Pool *pool, Job *job) {
    dequeue(pool, job);
    pool->running++;
    unlock_and_wake(pool);
    job->run(job);
    pthread_mutex_lock(&pool->lock);
    pool->running--;
    finish_job(pool, job);
}

static void try_job(Pool *pool, Job *job) {
    job->is_waiting = false;
    job->was_tried = true;
    pool->trying++;
    unlock_and_wake(pool);
    bool is_done = job->try(job);
    pthread_mutex_lock(&pool->lock);
    pool->trying--;
    job->is_waiting = true;
    if (!is_done) return;
    dequeue(pool, job);
    finish_job(pool, job);
}

static void help(Pool *pool, Offer *offer) {
    offer->wanted--;
    offer->helping++;
    pool->helping++;
    unlock_and_wake(pool);
    offer->work(offer->argument);
    pthread_mutex_lock(&pool->lock);
    pool->helping--;
    offer->wanted = 0; // work returns only when none is left to start
    if (--offer->helping == 0) pthread_cond_signal(&offer->helpers_left);
}

static void take_roles(void *argument) {
    Pool *pool = argument;
    thread_lower_priority();
    pthread_mutex_lock(&pool->lock);
    while (!pool->is_closing || pool->queued + pool->running > 0) {
        if (job_to_run(pool))
            run_job(pool, job_to_run(pool));
        else if (job_to_try(pool))
            try_job(pool, job_to_try(pool));
        else if (offer_to_take(pool))
            help(pool, offer_to_take(pool));
        else
            sleep_until_woken(pool);
    }
    wake_one(pool);
    pthread_mutex_unlock(&pool->lock);
}

static void run_with_helpers(Executor *executor, void (*work)(void *argument), void *argument,
                             size_t helpers) {
    Pool *pool = (Pool *)executor;
    Offer offer = {work, argument, .wanted = helpers, .helpers_left = PTHREAD_COND_INITIALIZER};
    pthread_mutex_lock(&pool->lock);
    TAILQ_INSERT_TAIL(&pool->offers, &offer, link);
    unlock_and_wake(pool);

    work(argument);

    pthread_mutex_lock(&pool->lock);
    TAILQ_REMOVE(&pool->offers, &offer, link);
    pool->blocked++;
    if (offer.helping > 0 && has_work(pool)) wake_one(pool);
    while (offer.helping > 0)
        pthread_cond_wait(&offer.helpers_left, &pool->lock);
    pool->blocked--;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_destroy(&offer.helpers_left);
}

Pool *pool_create(size_t workers, size_t queue) {
    size_t threads = 2 * workers + TRIAL_THREADS;
    Pool *pool = malloc(sizeof(Pool) + threads * sizeof(Thread));
    if (!pool) return NULL;
    *pool = (Pool){.executor = {run_with_helpers},
                   .workers = workers,
                   .queue_limit = queue,
                   .lock = PTHREAD_MUTEX_INITIALIZER};
    TAILQ_INIT(&pool->queue);
    TAILQ_INIT(&pool->offers);
    for (; pool->thread_count < threads; pool->thread_count++) {
        if (thread_start(&pool->threads[pool->thread_count], "worker", take_roles, pool)) continue;
        pool_destroy(pool);
        return NULL;
    }
    return pool;
}

void pool_destroy(Pool *pool) {
    pthread_mutex_lock(&pool->lock);
    pool->is_closing = true;
    wake_one(pool);
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->thread_count; i++)
        thread_join(&pool->threads[i]);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

Executor *pool_executor(Pool *pool) {
    return &pool->executor;
}

bool pool_submit(Pool *pool, Job *job) {
    pthread_mutex_lock(&pool->lock);
    bool fits = pool->running + pool->queued < pool->workers + pool->queue_limit;
    if (fits) {
        job->is_waiting = true;
        job->was_tried = false;
        TAILQ_INSERT_TAIL(&pool->queue, job, link);
        pool->queued++;
    }
    unlock_and_wake(pool);
    return fits;
}

bool pool_withdraw(Pool *pool, Job *job) {
    pthread_mutex_lock(&pool->lock);
    bool was_waiting = job->is_waiting;
    if (was_waiting) dequeue(pool, job);
    pthread_mutex_unlock(&pool->lock);
    return was_waiting;
}

PoolLoad pool_load(Pool *pool) {
    pthread_mutex_lock(&pool->lock);
    PoolLoad load = {pool->running, pool->queued};
    pthread_mutex_unlock(&pool->lock);
    return load;
}
