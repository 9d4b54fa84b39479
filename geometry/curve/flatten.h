// Curves as polylines, with a proven bound on the distance between the two.
#pragma once

#include "geometry/curve/curve.h"

// One connected run of a curve, with at least two points.
typedef struct CurveRun {
    Vec3 *points;
    double *t; // the curve's parameter at each point
    size_t count;
    bool closed; // then the last point is the first, bit for bit
} CurveRun;

typedef struct Flattening {
    CurveRun *runs;
    size_t run_count;
    double error_bound; // at most the tolerance
} Flattening;

// Segments are about as long as the tolerance allows, and may cross smooth knots. Corners at knots
// and the ends of straight pieces are always kept, so a polyline comes back as it was.
MUST_CHECK bool curve_flatten(Context *ctx, const Curve *curve, double tolerance,
                              Flattening *flattening);
