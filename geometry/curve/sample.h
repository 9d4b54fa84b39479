// Evaluation at many parameters.
#pragma once

#include "geometry/curve/curve.h"
#include "geometry/math/vector_path.h"

MUST_CHECK bool curve_sample_by(Context *ctx, VectorPath path, const Curve *curve, const double *t,
                                size_t count, size_t orders, Vec3 *values);

// Writes the point at each of `count` parameters within the domain, then its first `orders`
// derivatives: values[order * count + i]. Neighbouring parameters that share a span are quickest,
// but their order never changes a result.
MUST_CHECK static inline bool curve_sample(Context *ctx, const Curve *curve, const double *t,
                                           size_t count, size_t orders, Vec3 *values) {
    return curve_sample_by(ctx, fastest_path(), curve, t, count, orders, values);
}
