// What one computation may use, and why it stopped.
//
// Every kernel function that can fail takes a Context first and returns false (or NULL) with the
// cause recorded in it. Results live in the context's arena, and are freed all together.
#pragma once

#include <stdarg.h>
#include <stdatomic.h>

#include "geometry/base/scalar.h"

#define PRINTF_LIKE(position, first) __attribute__((format(printf, position, first)))
#define MUST_CHECK __attribute__((warn_unused_result))

typedef enum Status {
    STATUS_OK,
    STATUS_INVALID,       // the input is at fault
    STATUS_MALFORMED,     // the input is not even in the right notation
    STATUS_TOO_LARGE,     // the input is longer than allowed
    STATUS_NOT_CONVERGED, // the accuracy asked for cannot be kept
    STATUS_TOO_MANY_POINTS,
    STATUS_TOO_MANY_TRIANGLES,
    STATUS_TOO_MANY_BYTES,
    STATUS_TOO_DEEP,
    STATUS_NO_MEMORY, // the system refused memory that the limit allowed
    STATUS_DEADLINE,
    STATUS_CANCELLED,
} Status;

typedef struct Failure {
    Status status;
    char detail[320];
    char *place; // a path into the input such as "/loops/2", or NULL
} Failure;

typedef struct Limits {
    size_t points;    // in one answer
    size_t triangles; // in one mesh
    size_t bytes;     // held at once
    size_t depth;     // of nesting in the input
} Limits;

#define DEFAULT_LIMITS                                                                             \
    ((Limits){.points = 10000000, .triangles = 10000000, .bytes = (size_t)1 << 30, .depth = 2000})

typedef struct Executor Executor;

// The part of a computation that all of its threads share.
typedef struct Budget {
    Limits limits;
    int64_t deadline;   // on the clock_milliseconds scale; 0 for none
    Executor *executor; // lends threads to parallel_for; may be NULL

    // A part of a computation can have a deadline of its own. It then names the whole, whose
    // `limits.bytes` and last three fields count for both.
    struct Budget *whole;

    atomic_bool cancelled;
    atomic_bool ran_out; // an allocation was refused, though the work may have gone on without it
    atomic_size_t bytes;
} Budget;

static inline Budget *budget_whole(Budget *budget) {
    return budget->whole ? budget->whole : budget;
}

typedef struct Block Block;

typedef struct Arena {
    Block *blocks;
    char *free; // in the current block
    size_t free_size;
    size_t block_size;
} Arena;

// Belongs to one thread at a time.
typedef struct Context {
    Budget *budget;
    Failure *failure;
    Arena arena;
    unsigned polls;
} Context;

static inline Context context_create(Budget *budget, Failure *failure) {
    return (Context){.budget = budget, .failure = failure};
}

// A context for temporary work: it fails together with `ctx`, but its memory is released apart.
static inline Context context_scratch(const Context *ctx) {
    return context_create(ctx->budget, ctx->failure);
}

// Frees everything allocated from the context, which can then be used again.
void context_release(Context *ctx);

// Declares a scratch context that is released when it goes out of scope.
#define SCRATCH(name, ctx)                                                                         \
    Context name __attribute__((cleanup(context_release))) = context_scratch(ctx)

// Moves everything allocated from `other` into `ctx`.
void context_adopt(Context *ctx, Context *other);

// Memory

// Uninitialised room for `count` items. Not NULL for a count of 0.
MUST_CHECK void *context_allocate(Context *ctx, size_t count, size_t item_size);
MUST_CHECK void *context_allocate_zeroed(Context *ctx, size_t count, size_t item_size);
MUST_CHECK void *context_copy(Context *ctx, const void *items, size_t count, size_t item_size);

// Enlarges an allocation made from this same context, or NULL. The old address becomes invalid.
MUST_CHECK void *context_grow(Context *ctx, void *items, size_t old_count, size_t new_count,
                              size_t item_size);

// Gives back all but the first `new_size` bytes of an allocation made from this same context. It
// may move, and must not grow afterwards.
MUST_CHECK void *context_shrink(Context *ctx, void *bytes, size_t old_size, size_t new_size);

#define NEW(ctx, Type, count) ((Type *)context_allocate(ctx, count, sizeof(Type)))
#define NEW_ZEROED(ctx, Type, count) ((Type *)context_allocate_zeroed(ctx, count, sizeof(Type)))
#define NEW_COPY(ctx, Type, items, count) ((Type *)context_copy(ctx, items, count, sizeof(Type)))

// Failure

void failure_record(Failure *failure, Status status, const char *format, ...) PRINTF_LIKE(3, 4);
void failure_record_list(Failure *failure, Status status, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
void failure_prefix_place(Failure *failure, const char *format, ...) PRINTF_LIKE(2, 3);
void failure_drop_first_step(Failure *failure);
void failure_forget_place(Failure *failure);
void failure_clear(Failure *failure);

// Lets a failing expression end in `false` where compilers and analysers can see it.
static inline bool failed(void) {
    return false;
}

// Records a cause, unless one is recorded already, and gives false.
#define FAIL(ctx, status, ...) (failure_record((ctx)->failure, status, __VA_ARGS__), failed())

// Gives false. Callers say where the fault lies on the way out, each adding its step in front:
//     if (!check_loop(ctx, &loops[i])) return FAIL_WITHIN(ctx, "/loops/%zu", i);
#define FAIL_WITHIN(ctx, ...) (failure_prefix_place((ctx)->failure, __VA_ARGS__), failed())

static inline bool context_ok(const Context *ctx) {
    return ctx->failure->status == STATUS_OK;
}

// Limits

// The counts are doubles so that estimates and products cannot overflow.
MUST_CHECK bool context_allow_points(Context *ctx, double count);
MUST_CHECK bool context_allow_triangles(Context *ctx, double count);

// A monotonic clock, good to a few milliseconds.
int64_t clock_milliseconds(void);

// Fails once the deadline has passed or the work is cancelled.
MUST_CHECK bool context_check_time(Context *ctx);

// The cheap form, for every loop whose length depends on the input: it checks one call in 16.
MUST_CHECK static inline bool context_poll(Context *ctx) {
    return ++ctx->polls % 16 != 0 || context_check_time(ctx);
}
