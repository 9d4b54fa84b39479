// The size of a filled outline, and where points lie against it.
#pragma once

#include "geometry/math/side.h"
#include "geometry/region/outline.h"

typedef struct OutlineMeasures {
    double area, perimeter;
    Vec2 centroid; // if there is an area
    Box bounds;
} OutlineMeasures;

// The tight box of any outline, filled or not.
MUST_CHECK bool outline_bounds(Context *ctx, const Outline *outline, Box *bounds);

MUST_CHECK bool outline_measure(Context *ctx, const Outline *outline, OutlineMeasures *measures);

// A point within `tolerance` of the outline is on the boundary.
MUST_CHECK bool outline_classify(Context *ctx, const Outline *outline, const Vec3 *points,
                                 size_t count, double tolerance, Side *sides);
