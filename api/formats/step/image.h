// The image of a curve under a smooth map, as a spline.
#pragma once

#include "geometry/curve/curve.h"

// Where the point at t of a piece of the given curve goes.
typedef Vec3 PointMap(const void *data, const Bezier *piece, double t);

MUST_CHECK bool curve_image(Context *ctx, PointMap *map, const void *data, const Curve *given,
                            Curve *curve);

// Each point moves along the reference crossed with its tangent.
MUST_CHECK bool curve_offset_in_space(Context *ctx, const Curve *basis, Vec3 reference,
                                      double distance, Curve *curve);
