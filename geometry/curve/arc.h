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

// An elliptical arc in the plane, given as SVG gives it.
typedef struct EndpointArc {
    Vec2 start, end; // distinct
    Vec2 radii;      // positive; they grow in proportion if they cannot reach
    double degrees;  // from +x to the first radius
    bool large;      // the longer way round
    bool sweep;      // toward rising angles
} EndpointArc;

// The same pieces as curve_arc's, from exactly the start to exactly the end.
MUST_CHECK bool curve_endpoint_arc(Context *ctx, const EndpointArc *arc, Curve *curve);
