// Rewrites curves so that they can be combined control by control.
#pragma once

#include "geometry/curve/curve.h"

// Replaces each curve by the same one in a clamped basis on [0, 1] that they all share, with each
// domain mapped onto that. Their weights are in proportion too, so that any sum of the curves is
// the sum of their control points. Curves whose weights differ raise the degree. If that would pass
// MAX_DEGREE, `*shared` is false and they share only their basis.
MUST_CHECK bool curves_share_weights(Context *ctx, Curve *curves, size_t count, bool *shared);

// What curves_share_weights would give, in controls for each curve.
typedef struct SharedSize {
    size_t count;
    size_t largest_own; // the most that one of the curves has now
    bool shares_weights;
} SharedSize;

MUST_CHECK bool curves_shared_size(Context *ctx, const Curve *curves, size_t count,
                                   SharedSize *size);
