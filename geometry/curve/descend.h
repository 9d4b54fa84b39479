// The nearest point of a curve, given a good guess.
#pragma once

#include "geometry/curve/closest.h"

// Any curve, by its derivatives. An acceleration of 0 will do, and makes the method Gauss-Newton.
typedef struct CurveFunction {
    Jet (*evaluate)(const void *data, double t);
    const void *data;
    Interval range;
} CurveFunction;

// The local minimum that lies downhill from `start`. It is near enough once the point lies beside
// it to within `slant` of its distance, or to rounding.
CurvePoint curve_descend(CurveFunction curve, Vec3 point, double start, double slant);

// An `evaluate` whose data is a Curve.
Jet curve_jet(const void *curve, double t);
