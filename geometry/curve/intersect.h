// Where curves cross, touch or run together.
#pragma once

#include "geometry/curve/curve.h"

typedef struct CurveCrossing {
    double ta, tb;
    Vec3 point; // on the first curve
} CurveCrossing;

// `ta` rises; `tb` is at the same two points, and so falls if the curves run opposite ways.
typedef struct CurveOverlap {
    double ta[2], tb[2];
} CurveOverlap;

// Both lists are in the order of `ta`.
typedef struct CurveContacts {
    CurveCrossing *crossings;
    size_t crossing_count;
    CurveOverlap *overlaps;
    size_t overlap_count;
} CurveContacts;

// Each connected place where the curves come within the tolerance is one crossing, at its nearest
// point, unless it holds overlaps. With `b` NULL, these are the places where `a` meets itself, at
// ta < tb; its own joints and the seam of a closed run do not count.
MUST_CHECK bool curve_intersect(Context *ctx, const Curve *a, const Curve *b, double tolerance,
                                CurveContacts *contacts);
