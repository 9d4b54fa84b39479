// Where rays cross the boundary of a regularised solid.
#pragma once

#include "geometry/math/plane.h"
#include "geometry/solid/solid.h"

typedef struct Hit {
    double t; // at least 0, in lengths of the ray's direction
    Vec3 point;
    Vec3 normal; // of unit length, pointing out of the solid
    bool is_entering;
} Hit;

typedef ARRAY(Hit) HitArray;

// Gives each ray's hits in order, entering and leaving by turns. No direction may be 0.
MUST_CHECK bool solid_raycast(Context *ctx, const Solid *solid, const Line *rays, size_t count,
                              HitArray *hits);
