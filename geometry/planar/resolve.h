// The boundary of what closed loops keep, by a rule on their winding numbers.
#pragma once

#include "geometry/planar/loops.h"

typedef struct Winding {
    uint32_t operand;
    int32_t number;
} Winding;

// Those of one point. An operand that is not listed has 0.
typedef ARRAY(Winding) WindingArray;

typedef struct WindingRule {
    bool (*keeps)(const void *data, const WindingArray *windings);
    const void *data;
} WindingRule;

// Gives the borders of a Region. Each is part of one of the loops', with the same numbers.
MUST_CHECK bool loops_resolve(Context *ctx, const ClosedLoops *closed, WindingRule rule,
                              BorderArray *kept);
