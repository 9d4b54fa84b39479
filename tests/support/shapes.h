// Seeded random geometry for property tests.
#pragma once

#include "geometry/base/random.h"
#include "geometry/surface/surface.h"

Vec3 random_point(Random *random, double reach);

// Uneven knots, some repeated but never up to a gap, clamped or not.
Basis random_basis(Context *ctx, Random *random, size_t degree, size_t count);

// A rational curve of degree 1 to 7 within 5 of the origin on each axis.
Curve random_curve(Context *ctx, Random *random, size_t dimension);

// A rational height field of degrees 1 to 4, with control (i, j) above (i, j).
Surface random_surface(Context *ctx, Random *random);
