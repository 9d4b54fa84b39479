// The shape of a curve at one point, whatever its parameter does there.
#pragma once

#include "geometry/curve/curve.h"

typedef struct LocalProperties {
    Vec3 tangent;     // unit; zero if the whole span is one point
    Vec3 normal;      // unit, toward the side it bends to; zero on a straight span
    double curvature; // never negative; infinite at most cusps
    double torsion;   // 0 where the curvature or the speed is
    double reach;     // about how far off the controls are that set the tangent
} LocalProperties;

// The bend at t on a span. Where the derivatives vanish it is the limit from the right, or at the
// span's end from the left.
LocalProperties curve_bend(const Curve *curve, size_t span, double t);
