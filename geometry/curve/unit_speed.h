// A curve on a new parameter: its length from the start.
#pragma once

#include "geometry/curve/curve.h"

// The result's point at s is within `*error` <= tolerance of the curve's point at the length s, as
// measured at several places of each piece. It is a polynomial spline, of degree 1 for a polyline
// and otherwise 3. Fails for a curve of no length.
MUST_CHECK bool curve_at_unit_speed(Context *ctx, const Curve *curve, double tolerance,
                                    Curve *result, double *error);
