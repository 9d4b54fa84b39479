// Changes to a curve's knots that keep its shape and its parameter.
#pragma once

#include "geometry/curve/curve.h"

// Inserts knots from the domain, which it sorts, into a clamped curve. Those at its ends change
// nothing. Fails if one would then repeat more than degree + 1 times.
MUST_CHECK bool curve_insert_knots(Context *ctx, const Curve *curve, double *knots, size_t count,
                                   Curve *refined);

typedef struct CurveParts {
    Curve *items;
    size_t count;
} CurveParts;

// Cuts at parameters from the domain, which it sorts. Repeats and the domain's ends cut nothing.
MUST_CHECK bool curve_split(Context *ctx, const Curve *curve, double *cuts, size_t count,
                            CurveParts *parts);
