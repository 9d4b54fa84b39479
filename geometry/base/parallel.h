// Spreads one computation over idle threads. The kernel owns no threads: an Executor lends them.
//
// How work is divided never depends on the number of threads. Tasks that write only their own
// slots, joined in order afterwards, therefore give the same bytes however they were scheduled.
#pragma once

#include "geometry/base/context.h"

struct Executor {
    // Calls `work(argument)` on this thread, and on at most `helpers` others as they fall idle.
    // Returns when every call has. It may be called from inside `work`.
    void (*run)(Executor *executor, void (*work)(void *argument), void *argument, size_t helpers);
};

typedef bool Task(Context *ctx, void *job, size_t index);

// Runs the task for each index below `count`. What tasks allocate from their context ends up in
// `ctx`, though a task may grow only arrays that it made. Of several failures, the one with the
// lowest index is reported.
MUST_CHECK bool parallel_for(Context *ctx, size_t count, Task *task, void *job);

typedef bool RangeTask(Context *ctx, void *job, size_t begin, size_t end);

// The same for consecutive ranges of `grain` indices; the last may be shorter. Callers name
// their grain ..._PER_TASK, and choose about 100 microseconds of work: less would not repay waking
// a worker, and more would leave workers idle at the end.
MUST_CHECK bool parallel_ranges(Context *ctx, size_t count, size_t grain, RangeTask *task,
                                void *job);
