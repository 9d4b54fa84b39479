// Arcs: pieces of a profile curve along which y rises and x never turns back. Between the
// heights of its ends, an arc divides the plane into a left and a right.
#pragma once

#include "geometry/curve/bezier.h"

typedef struct MonotoneArc {
    size_t degree;
    const Control *controls;
} MonotoneArc;

// The points q with normal . q below `between` are on a curve's left, and those above on its right.
typedef struct Strip {
    Vec2 normal;
    Interval between;
} Strip;

Bezier monotone_arc_bezier(MonotoneArc arc);

// The parameter at which x (axis 0) or y (axis 1) has a value, or of the end nearest to that.
double monotone_arc_solve(MonotoneArc arc, int axis, double value);

Vec2 monotone_arc_point(MonotoneArc arc, double t);

// Of unit length, and pointing to the right.
Vec2 monotone_arc_normal(MonotoneArc arc, double t);

bool monotone_arc_has_on_left(MonotoneArc arc, Vec2 point);

// The parameter of a point near `point`; of that very point, if it lies on the arc.
double monotone_arc_near(MonotoneArc arc, Vec2 point);

// A strip that holds for the points of a box. False if the arc stays out of the box.
bool monotone_arc_strip(MonotoneArc arc, Box box, Strip *strip);
