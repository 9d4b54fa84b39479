// Where two surfaces meet.
#pragma once

#include "geometry/surface/intersect/branch.h"
#include "geometry/surface/surface.h"

typedef struct Intersection {
    ARRAY(Branch) branches;
    Vec3Array touches;  // the points of contact that lie on no branch
    bool overlap;       // they share an area, on which no branches or touches are listed
    double overlap_gap; // how far apart they may lie there
} Intersection;

typedef struct IntersectOptions {
    double tolerance;
    bool stop_at_junctions; // otherwise branches that cross run straight through each other
} IntersectOptions;

// Surfaces are in contact where they come within 1/8 of the tolerance, and within 1e-6 of the
// diagonal of the smaller one.
MUST_CHECK bool surfaces_intersect(Context *ctx, const Surface *a, const Surface *b,
                                   IntersectOptions options, Intersection *result);
