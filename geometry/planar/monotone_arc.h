// Strands: pieces of a profile curve along which y rises and x never turns back. Between the
// heights of its ends, a strand divides the plane into a left and a right.
#pragma once

#include "geometry/curve/bezier.h"

typedef struct Strand {
    size_t degree;
    const Control *controls;
} Strand;

// The points q with normal . q below `between` are on a curve's left, and those above on its right.
typedef struct Strip {
    Vec2 normal;
    Interval between;
} Strip;

Bezier strand_bezier(Strand strand);

// The parameter at which x (axis 0) or y (axis 1) has a value, or of the end nearest to that.
double strand_solve(Strand strand, int axis, double value);

Vec2 strand_point(Strand strand, double t);

// Of unit length, and pointing to the right.
Vec2 strand_normal(Strand strand, double t);

bool strand_has_on_left(Strand strand, Vec2 point);

// The parameter of a point near `point`; of that very point, if it lies on the strand.
double strand_near(Strand strand, Vec2 point);

// A strip that holds for the points of a box. False if the strand stays out of the box.
bool strand_strip(Strand strand, Box box, Strip *strip);
