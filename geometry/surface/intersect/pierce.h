// Where a curve meets a surface.
#pragma once

#include "geometry/surface/surface.h"

typedef struct Piercing {
    double t;
    Vec2 uv;    // in the kernel's parameters
    Vec3 point; // on the curve
} Piercing;

// A stretch of the curve that lies on the surface.
typedef struct PierceOverlap {
    Piercing ends[2];
} PierceOverlap;

// Both lists are in the order of `t`.
typedef struct Piercings {
    ARRAY(Piercing) points;
    ARRAY(PierceOverlap) overlaps;
} Piercings;

// Each connected stretch of the curve that is within the tolerance of the surface is one point, the
// nearest, or else one overlap. An overlap across the seam of a closed curve is two.
MUST_CHECK bool surface_pierce(Context *ctx, const Surface *surface, const Curve *curve,
                               double tolerance, Piercings *found);
