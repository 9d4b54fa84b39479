// Deadlines in loops over millions of items, whose steps are too short to be worth a poll each.
#pragma once

#include "geometry/base/context.h"

#define STEPS_PER_CHECK 16384 // a prompt stop, against the cost of reading the clock

// Checks the time at one step in many, and never in a short loop.
MUST_CHECK static inline bool context_pace(Context *ctx, size_t step) {
    return (step + 1) % STEPS_PER_CHECK != 0 || context_check_time(ctx);
}
