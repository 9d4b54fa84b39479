// The computing of one reply, with the memory and the time that it may take.
#pragma once

#include "api/api.h"
#include "server/process/options.h"

// Up to this size, a reply fits one packet as it is.
#define LARGEST_UNCOMPRESSED ((size_t)1 << 10)

typedef struct Work {
    Call call;
    Budget budget;
    Failure failure;
    Context ctx; // holds the reply
    Reply reply;
    bool wants_gzip, is_gzipped;
    _Atomic int64_t deadline; // the server's, or the request's own once a trial has read it
} Work;

// The work points into itself, and must not move afterwards. Replies can be written in its context.
void work_init(Work *work, const Options *options);

// The call is whole, and its time starts now. It ends by `latest`, however short that makes it.
void work_receive(Work *work, Call call, const Options *options, int64_t latest);

// `executor` may be NULL.
void work_run(Work *work, Executor *executor);

// Gzips the reply if that is wanted and worth it. False, with the reply as it was, if memory or
// time runs out.
bool work_compress(Work *work);

typedef struct Trial {
    size_t bytes;
    int64_t milliseconds;
} Trial;

// Runs the work within much less than its budget. If that was enough, the reply is the one that
// work_run would give. If not, nothing is left of the attempt.
MUST_CHECK bool work_try(Work *work, Trial trial);

// Any thread may call it. The work stops at its next poll.
void work_cancel(Work *work);
