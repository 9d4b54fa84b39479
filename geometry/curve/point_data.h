// Points as the data of one spline, and that spline as a curve.
#pragma once

#include "geometry/curve/construct.h"
#include "geometry/curve/spline_fit.h"

// Sets the count, values and slopes of data for one curve. `end_tangents` may be NULL.
MUST_CHECK bool spline_data_of_points(Context *ctx, const PointList *points,
                                      const Vec3 *end_tangents, SplineData *data);

// Sets the curve's basis and controls to the spline_fit of such data.
MUST_CHECK bool curve_fit_in_basis(Context *ctx, const SplineData *data, const Basis *basis,
                                   Curve *curve);
