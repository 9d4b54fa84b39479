// Where a curve that is fitted to points may run between each two of them.
#pragma once

#include "geometry/curve/curve.h"
#include "geometry/curve/spline_fit.h"

// The points within `width` of a segment.
typedef struct Corridor {
    Vec3 from, to;
    double width;
    double slack; // in the length of a way through it
} Corridor;

// One for each step of the data of one curve. Each has room for the tolerance, and for the bulge of
// an arc that turns as the points do there.
MUST_CHECK Corridor *corridors_of_data(Context *ctx, const SplineData *data, double tolerance);

// Whether the curve is proved to stay in the corridor over a range of its parameter, and does not
// run to and fro in it.
bool corridor_holds(const Corridor *corridor, const Curve *curve, Interval range);
