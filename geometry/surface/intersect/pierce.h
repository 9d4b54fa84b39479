// Where a curve meets a surface.
#pragma once

#include "geometry/surface/surface.h"

typedef struct SurfaceHit {
    double t;
    Vec2 uv;    // in the kernel's parameters
    Vec3 point; // on the curve
} SurfaceHit;

// A stretch of the curve that lies on the surface.
typedef struct PierceOverlap {
    SurfaceHit ends[2];
} PierceOverlap;

// Both lists are in the order of `t`.
typedef struct SurfaceHits {
    ARRAY(SurfaceHit) points;
    ARRAY(PierceOverlap) overlaps;
} SurfaceHits;

// Each connected stretch of the curve that is within the tolerance of the surface is one point, the
// nearest, or else one overlap. An overlap across the seam of a closed curve is two.
MUST_CHECK bool surface_pierce(Context *ctx, const Surface *surface, const Curve *curve,
                               double tolerance, SurfaceHits *found);
