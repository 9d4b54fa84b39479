// Geometric tests whose sign is always right.
#pragma once

#include "geometry/math/vec.h"

// The exact evaluation behind orient2d, which calls it only when rounding could flip the sign.
double orient2d_exact(Vec2 a, Vec2 b, Vec2 c);

// Twice the triangle's signed area: positive if a, b, c turn counter-clockwise, and 0 only if
// they lie on one line.
static inline double orient2d(Vec2 a, Vec2 b, Vec2 c) {
    double left = (a.x - c.x) * (b.y - c.y), right = (a.y - c.y) * (b.x - c.x);
    double area = left - right;
    if (fabs(area) > 2 * DBL_EPSILON * (fabs(left) + fabs(right))) return area;
    return orient2d_exact(a, b, c);
}

// Six times the tetrahedron's signed volume: positive if a, b, c turn counter-clockwise as d sees
// them, and 0 only if the four lie in one plane. It is slow, so try in doubles first.
double orient3d(Vec3 a, Vec3 b, Vec3 c, Vec3 d);
