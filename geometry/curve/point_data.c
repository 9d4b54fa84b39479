#include "geometry/curve/point_data.h"

bool spline_data_of_points(Context *ctx, const PointList *points, const Vec3 *end_tangents,
                           SplineData *data) {
    Vec4 *values = NEW(ctx, Vec4, points->count + 2);
    if (!values) return false;
    for (size_t i = 0; i < points->count; i++)
        values[i] = (Vec4){points->points[i]};
    for (size_t i = 0; end_tangents && i < 2; i++)
        values[points->count + i] = (Vec4){end_tangents[i]};
    data->count = points->count;
    data->columns = 1;
    data->values = values;
    data->slopes = values + points->count;
    return true;
}

bool curve_fit_in_basis(Context *ctx, const SplineData *data, const Basis *basis, Curve *curve) {
    Vec4 *coefficients = NEW(ctx, Vec4, basis->count);
    curve->basis = *basis;
    curve->controls = NEW(ctx, Control, basis->count);
    if (!coefficients || !curve->controls || !spline_fit(ctx, data, basis, coefficients))
        return false;
    for (size_t i = 0; i < basis->count; i++)
        curve->controls[i] = (Control){coefficients[i].xyz, 1};
    return curve_check_magnitude(ctx, curve);
}
