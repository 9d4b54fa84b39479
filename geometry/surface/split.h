// Parts of a surface, and curves on it, in the parameters of the surface as it was described.
#pragma once

#include "geometry/base/array.h"
#include "geometry/surface/surface.h"

// The parts between consecutive values of u and of v, each of which lists its domain's two ends
// too. v varies fastest. Parts keep their parameters, except a triangle's: they are patches on the
// unit square. For a triangle, the last inner u and v must sum to at most 1.
MUST_CHECK bool surface_split(Context *ctx, const Surface *surface, const NumberArray cuts[2],
                              Surface *parts);

// The curve along which the parameter `fixed` is t. Its parameter is the other one.
MUST_CHECK bool surface_outer_isocurve(Context *ctx, const Surface *surface, Direction fixed,
                                       double t, Curve *curve);

// Rewrites a polynomial curve in the kernel's parameters, exactly. On a triangle its degree
// doubles.
MUST_CHECK bool surface_outer_curve(Context *ctx, const Surface *surface, Curve *curve);
