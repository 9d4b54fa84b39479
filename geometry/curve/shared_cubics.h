// Curves approximated on one set of knots, where holding all their own knots would take too many.
#pragma once

#include "geometry/curve/curve.h"

// Sharing a basis exactly is always worth so many times the controls of the largest curve.
#define EXACT_GROWTH 4

// Replaces the curves by polynomial cubic splines that share a basis on [0, 1], onto which each
// domain is mapped, if that takes fewer than `most` controls. They are within the tolerance at
// equal parameters, keep their corners, and are exact at the rising `stops`, which run from 0 to 1.
MUST_CHECK bool curves_to_shared_cubics(Context *ctx, Curve *curves, size_t count,
                                        const NumberArray *stops, double tolerance, double most);
