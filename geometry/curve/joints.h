// How smoothly a curve's pieces meet.
#pragma once

#include "geometry/curve/curve.h"

// -1 is a gap and 0 a corner; above that, the number of derivatives that agree.
typedef struct Joint {
    double t;
    int parametric; // up to the degree
    int geometric;  // up to 2: the same tangent, then the same curvature too
} Joint;

typedef struct Joints {
    Joint *items; // one for each distinct knot inside the domain
    size_t count;
    Joint seam; // from the curve's end to its start
} Joints;

MUST_CHECK bool curve_joints(Context *ctx, const Curve *curve, Joints *joints);
