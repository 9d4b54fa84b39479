#include "server/process/work.h"

#include "api/body/gzip.h"

void work_init(Work *work, const Options *options) {
    *work = (Work){.budget = {.limits = options->limits}};
    work->ctx = context_create(&work->budget, &work->failure);
}

void work_receive(Work *work, Call call, const Options *options, int64_t latest) {
    work->call = call;
    work->call.limits = options->body_limits;
    work->call.received = clock_milliseconds();
    int64_t deadline = work->call.received + (int64_t)options->timeout_ms;
    work->deadline = deadline < latest ? deadline : latest;
}

bool work_compress(Work *work) {
    if (!work->wants_gzip || output_size(&work->reply.body) <= LARGEST_UNCOMPRESSED) return true;
    Context own = context_scratch(&work->ctx);
    Output packed = {&own};
    work->is_gzipped = gzip_pack(&work->reply.body, &packed);
    if (work->is_gzipped) {
        context_release(&work->ctx);
        context_adopt(&work->ctx, &own);
        work->reply.body = (Output){&work->ctx, packed.first, packed.last};
    }
    context_release(&own);
    failure_clear(&work->failure);
    return work->is_gzipped;
}

void work_run(Work *work, Executor *executor) {
    work->budget.executor = executor;
    work->budget.deadline = work->deadline;
    work->reply = api_answer(&work->ctx, &work->call);
    work_compress(work);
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
    work->reply = reply;
    if (!budget->ran_out && reply.cause != STATUS_DEADLINE && work_compress(work)) return true;
    work->reply = (Reply){0};
    budget->ran_out = false;
    context_release(&work->ctx);
    return false;
}

void work_cancel(Work *work) {
    work->budget.cancelled = true;
}
