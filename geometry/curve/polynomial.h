// Curves that are one polynomial throughout.
#pragma once

#include "geometry/curve/construct.h"

// The sum of coefficient i times t^i, over `domain`. There are 1 to MAX_ORDER coefficients.
MUST_CHECK bool curve_polynomial(Context *ctx, const PointList *coefficients, Interval domain,
                                 Curve *curve);

// The polynomial through 2 to MAX_ORDER points at strictly rising parameters. A high degree gets a
// span between each two, since a single piece would lose half the digits.
MUST_CHECK bool curve_lagrange(Context *ctx, const PointList *points, const double *parameters,
                               Curve *curve);

// Writes the `count` >= 2 parameters -cos(pi i / (count - 1)).
void chebyshev_nodes(size_t count, double *nodes);

// Writes the coefficients, in powers of its own t on [0, 1], of a piece with equal weights.
void bezier_power_coefficients(const Bezier *bezier, Vec3 *coefficients);
