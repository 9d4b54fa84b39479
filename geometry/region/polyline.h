// Turns the points of a smooth curve back into a few pieces.
#pragma once

#include "geometry/region/pen.h"

// Draws from the first point, where the pen is, to the last. Points on a circle give an arc, and
// others cubics within `tolerance` of their polyline. `*error_bound` is raised to how near that is.
MUST_CHECK bool pen_fit_polyline(Pen *pen, const Vec2 *points, size_t count, double tolerance,
                                 double *error_bound);
