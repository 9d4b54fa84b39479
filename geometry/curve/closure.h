// Curves that end where they start: closing one, and moving its start.
#pragma once

#include "geometry/curve/curve.h"

// How far the curve's end lies from its start.
double curve_end_gap(const Curve *curve);

// Leaves a closed curve alone. An end that repeats the start is moved onto it, and any other gets a
// line back to it, on a mean span's worth of new parameter.
MUST_CHECK bool curve_close(Context *ctx, Curve *curve);

// The same closed curve on [0, 1], from a share of its domain round to there again.
MUST_CHECK bool curve_restart(Context *ctx, const Curve *curve, double share, Curve *result);
