// Curves for kernel tests, written briefly.
#pragma once

#include "geometry/curve/construct.h"
#include "tests/support/shapes.h"

// A 2D curve from SVG path data.
Curve path_curve(Context *ctx, const char *path);

// A circular arc in the plane.
Curve arc_curve(Context *ctx, Vec3 center, double radius, double start_degrees, double end_degrees);

// A copy of the curve after a map.
Curve mapped_curve(Context *ctx, const Curve *curve, const Affine *map);

// The curve's point at a share of its domain.
Vec3 point_at_share(const Curve *curve, double share);

// A seeded walk in space, with steps of about 1.
PointList random_walk(Context *ctx, Random *random, size_t count);
