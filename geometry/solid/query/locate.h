// Where points lie in a regularised solid.
#pragma once

#include "geometry/solid/query/cell.h"
#include "geometry/solid/solid.h"

// The side of all the points within `radius` of one: SIDE_BOUNDARY means that the solid's boundary
// comes that close. `room` is working memory.
MUST_CHECK bool implicit_locate(Context *ctx, const Implicit *implicit, Vec3 point, double radius,
                                CellRoom *room, Side *side);

// The same for many points, in parallel.
MUST_CHECK bool solid_locate(Context *ctx, const Solid *solid, const Vec3 *points, size_t count,
                             double radius, Side *sides);
