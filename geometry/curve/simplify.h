// A curve with as few of its knots as a tolerance needs.
#pragma once

#include "geometry/curve/curve.h"

typedef struct SimplifiedCurve {
    Curve curve;        // clamped, with the same degree, parameter and ends
    double error_bound; // on the distance at equal parameters; at most the tolerance
} SimplifiedCurve;

MUST_CHECK bool curve_simplify(Context *ctx, const Curve *curve, double tolerance,
                               SimplifiedCurve *simplified);
