#include "server/work.h"

void work_init(Work *work, const Options *options) {
    *work = (Work){.budget = {.limits = options->limits}};
    work->ctx = context_create(&work->budget, &work->failure);
}

void work_receive(Work *work, Call call, const Options *options) {
    work->call = call;
    work->call.received = clock_milliseconds();
    work->deadline = work->call.received + (int64_t)options->timeout_ms;
}

void work_run(Work *work, Executor *executor) {
    work->budget.executor = executor;
    work->budget.deadline = work->deadline;
    work->reply = api_answer(&work->ctx, &work->call);
}

// Only memory and time are cut, since no answer depends on how much of them is left.
bool work_try(Work *work, Trial trial) {
    Budget *budget = &work->budget;
    size_t all_bytes = budget->limits.bytes;
    int64_t end = clock_milliseconds() + trial.milliseconds;
    budget->limits.bytes = size_min(trial.bytes, all_bytes);
    budget->deadline = end < work->deadline ? end : work->deadline;
    Reply reply = api_answer(&work->ctx, &work->call);
    budget->limits.bytes = all_bytes;

    if (reply.own_deadline && reply.own_deadline < work->deadline)
        work->deadline = reply.own_deadline;
    if (!budget->ran_out && reply.cause != STATUS_DEADLINE) {
        work->reply = reply;
        return true;
    }
    budget->ran_out = false;
    context_release(&work->ctx);
    return false;
}

void work_cancel(Work *work) {
    work->budget.cancelled = true;
}
