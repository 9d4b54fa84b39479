// Exact arcs of circles and ellipses.
#pragma once

#include "geometry/curve/curve.h"

// The points center + x cos(angle) + y sin(angle).
typedef struct Arc {
    size_t dimension;
    Vec3 center, x, y;
    double start_degrees, end_degrees; // backward if the end is the smaller
} Arc;

// Equal rational quadratic pieces of at most 90 degrees, on [0, 1]. Whole turns close exactly.
MUST_CHECK bool curve_arc(Context *ctx, const Arc *arc, Curve *curve);
