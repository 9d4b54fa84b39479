// Failures and limits. The context's memory is in arena.c.
#include "geometry/base/context.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void failure_record_list(Failure *failure, Status status, const char *format, va_list arguments) {
    if (failure->status != STATUS_OK) return;
    failure->status = status;
    vsnprintf(failure->detail, sizeof failure->detail, format, arguments);
}

void failure_record(Failure *failure, Status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    failure_record_list(failure, status, format, arguments);
    va_end(arguments);
}

void failure_prefix_place(Failure *failure, const char *format, ...) {
    // No part of the input is to blame when time or memory runs out.
    if (failure->status >= STATUS_TOO_MANY_BYTES && failure->status != STATUS_TOO_DEEP) return;

    char *step = NULL, *place = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&step, format, arguments) < 0) step = NULL;
    va_end(arguments);
    if (step && asprintf(&place, "%s%s", step, failure->place ? failure->place : "") < 0)
        place = NULL;
    free(step);
    free(failure->place);
    failure->place = place;
}

void failure_drop_first_step(Failure *failure) {
    if (!failure->place || !*failure->place) return;
    const char *rest = strchrnul(failure->place + 1, '/');
    memmove(failure->place, rest, strlen(rest) + 1);
}

void failure_forget_place(Failure *failure) {
    free(failure->place);
    failure->place = NULL;
}

void failure_clear(Failure *failure) {
    failure_forget_place(failure);
    failure->status = STATUS_OK;
    failure->detail[0] = '\0';
}

static bool allow(Context *ctx, double count, size_t limit, Status status, const char *noun) {
    if (count <= (double)limit) return true;
    return FAIL(ctx, status, "the answer needs %.3g %s or more, and the limit is %zu",
                lesser(count, DBL_MAX), noun, limit);
}

bool context_allow_points(Context *ctx, double count) {
    return allow(ctx, count, ctx->budget->limits.points, STATUS_TOO_MANY_POINTS, "points");
}

bool context_allow_triangles(Context *ctx, double count) {
    return allow(ctx, count, ctx->budget->limits.triangles, STATUS_TOO_MANY_TRIANGLES, "triangles");
}

int64_t clock_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

bool context_check_time(Context *ctx) {
    Budget *budget = ctx->budget;
    if (atomic_load_explicit(&budget_whole(budget)->cancelled, memory_order_relaxed))
        return FAIL(ctx, STATUS_CANCELLED, "the work was cancelled");
    if (budget->deadline && clock_milliseconds() >= budget->deadline)
        return FAIL(ctx, STATUS_DEADLINE, "the work did not finish in the time allowed");
    return true;
}
