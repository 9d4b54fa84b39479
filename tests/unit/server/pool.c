#include <pthread.h>
#include <semaphore.h>

#include "server/process/pool.h"
#include "tests/support/process.h"

typedef struct Errand {
    Job job;
    Pool *pool;
    sem_t *gate; // which it waits for, if any
    bool is_small, is_right;
    atomic_int runs, trials, finishes;
} Errand;

static void run_errand(Job *job) {
    Errand *errand = (Errand *)job;
    errand->runs++;
    if (errand->gate) sem_wait(errand->gate);
}

static bool try_errand(Job *job) {
    Errand *errand = (Errand *)job;
    errand->trials++;
    return errand->is_small;
}

static void finish_errand(Job *job) {
    ((Errand *)job)->finishes++;
}

#define ERRAND(...)                                                                                \
    { {run_errand, try_errand, finish_errand}, __VA_ARGS__ }

TEST(small_jobs_overtake_and_the_rest_wait_in_a_bounded_queue) {
    sem_t gate;
    sem_init(&gate, 0, 0);
    Pool *pool = pool_create(1, 2);
    Errand first = ERRAND(.gate = &gate), large = ERRAND(), small = ERRAND(.is_small = true);
    Errand withdrawn = ERRAND(), refused = ERRAND();
    assert_true(pool_submit(pool, &first.job));
    expect_soon(first.runs == 1);
    assert_false(pool_withdraw(pool, &first.job));

    assert_true(pool_submit(pool, &large.job) && pool_submit(pool, &small.job));
    expect_soon(small.finishes == 1 && large.trials == 1);
    assert_true(pool_submit(pool, &withdrawn.job));
    assert_false(pool_submit(pool, &refused.job));
    expect_soon(pool_withdraw(pool, &withdrawn.job));
    assert_int_equal(large.runs, 0);

    sem_post(&gate);
    pool_destroy(pool);
    assert_true(large.runs == 1 && large.trials == 1 && large.finishes == 1);
    assert_true(small.runs == 0 && withdrawn.runs == 0 && withdrawn.finishes == 0);
}

static bool run_loop(Errand *errand, size_t count, Task *task, void *job) {
    Budget budget = {DEFAULT_LIMITS, .executor = pool_executor(errand->pool)};
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    bool ok = parallel_for(&ctx, count, task, job);
    context_release(&ctx);
    return ok && budget.bytes == 0;
}

#define WORKERS 4

static bool meet(Context *ctx, void *barrier, size_t index) {
    (void)ctx, (void)index;
    pthread_barrier_wait(barrier);
    return true;
}

// It ends only if every task has a thread of its own.
static void hold_meeting(Job *job) {
    pthread_barrier_t barrier;
    pthread_barrier_init(&barrier, NULL, WORKERS);
    ((Errand *)job)->is_right = run_loop((Errand *)job, WORKERS, meet, &barrier);
    pthread_barrier_destroy(&barrier);
}

TEST(one_job_can_use_every_idle_worker) {
    Errand errand = {{hold_meeting, NULL, finish_errand}, pool_create(WORKERS, 0)};
    assert_true(pool_submit(errand.pool, &errand.job));
    expect_soon(errand.finishes == 1);
    assert_true(errand.is_right);
    pool_destroy(errand.pool);
}

#define SIDE 24

static bool mark_cell(Context *ctx, void *row, size_t index) {
    ((int *)row)[index]++;
    return NEW(ctx, char, 10);
}

static bool mark_row(Context *ctx, void *table, size_t index) {
    return parallel_for(ctx, SIDE, mark_cell, (int *)table + index * SIDE);
}

static void mark_table(Job *job) {
    Errand *errand = (Errand *)job;
    int table[SIDE * SIDE] = {0};
    errand->is_right = run_loop(errand, SIDE, mark_row, table);
    for (size_t i = 0; i < COUNT_OF(table); i++)
        errand->is_right &= table[i] == 1;
}

TEST(nested_loops_of_many_jobs_run_each_task_once) {
    size_t count = 300;
    Pool *pool = pool_create(WORKERS, count);
    Errand *errands = NEW_ZEROED(ctx, Errand, count);
    for (size_t i = 0; i < count; i++) {
        errands[i].job.run = mark_table;
        errands[i].pool = pool;
        assert_true(pool_submit(pool, &errands[i].job));
        if (i % 3 == 0) expect_soon(pool_load(pool).queued == 0);
    }
    pool_destroy(pool);
    for (size_t i = 0; i < count; i++)
        assert_true(errands[i].is_right);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(small_jobs_overtake_and_the_rest_wait_in_a_bounded_queue),
        CASE(one_job_can_use_every_idle_worker),
        CASE(nested_loops_of_many_jobs_run_each_task_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
