// Convex hulls in the plane.
#pragma once

#include "geometry/math/vec.h"

// The hull's corners, counter-clockwise from the least in x and then y. Points on a side are not
// corners, so there may be only one or two. It reorders the points, of which there is at least one.
MUST_CHECK bool convex_hull(Context *ctx, Vec2 *points, size_t count, Vec2Array *hull);
