// Non-uniform Catmull-Rom splines are those of Barry and Goldman, "A recursive evaluation algorithm
// for a class of Catmull-Rom splines" (1988), written here by their tangents.
#include "geometry/curve/cubic.h"

#include "geometry/curve/fit.h"

static void set_piece(Curve *curve, size_t index, Vec3 start, Vec3 leaving, Vec3 arriving,
                      Vec3 end) {
    Control *controls = curve->controls + 3 * index;
    controls[0].point = start;
    controls[1].point = vec3_add_scaled(start, leaving, 1.0 / 3);
    controls[2].point = vec3_add_scaled(end, arriving, -1.0 / 3);
    controls[3].point = end;
}

bool curve_hermite(Context *ctx, const PointList *points, const Vec3 *tangents,
                   const double *parameters, Curve *curve) {
    curve->dimension = points->dimension;
    if (!curve_of_pieces(ctx, 3, parameters, points->count - 1, curve)) return false;
    for (size_t i = 0; i + 1 < points->count; i++) {
        if (!context_poll(ctx)) return false;
        double width = parameters ? parameters[i + 1] - parameters[i] : 1;
        set_piece(curve, i, points->points[i], vec3_scale(tangents[i], width),
                  vec3_scale(tangents[i + 1], width), points->points[i + 1]);
    }
    return curve_check_magnitude(ctx, curve);
}

// The tangent at one end of a piece, for the piece's own step and that of its neighbour there. It
// is the parabola's through the three points, and falls to zero as a step does, unless alpha is 0.
static Vec3 cardinal_tangent(Vec3 own, Vec3 neighbour, Cardinal style) {
    double width = style.alpha == 0 ? 1 : pow(vec3_length(own), style.alpha);
    double other = style.alpha == 0 ? 1 : pow(vec3_length(neighbour), style.alpha);
    if (width == 0 || other == 0) return (Vec3){0};
    Vec3 sum = vec3_add_scaled(vec3_scale(own, other), neighbour, width * (width / other));
    return vec3_scale(sum, (1 - style.tension) / (width + other));
}

bool curve_cardinal(Context *ctx, const PointList *points, Cardinal style, Curve *curve) {
    bool closed = style.ends == CARDINAL_CLOSED;
    size_t count = points->count, dropped = style.ends == CARDINAL_DROP;
    size_t pieces = closed ? count : count - 1 - 2 * dropped;
    const Vec3 *p = points->points;
    curve->dimension = points->dimension;
    if (!curve_of_pieces(ctx, 3, NULL, pieces, curve)) return false;
    for (size_t i = dropped; i < pieces + dropped; i++) {
        if (!context_poll(ctx)) return false;
        Vec3 start = p[i], end = p[(i + 1) % count], step = vec3_sub(end, start);
        Vec3 before = closed || i > 0 ? vec3_sub(start, p[(i + count - 1) % count]) : step;
        Vec3 after = closed || i + 2 < count ? vec3_sub(p[(i + 2) % count], end) : step;
        set_piece(curve, i - dropped, start, cardinal_tangent(step, before, style),
                  cardinal_tangent(step, after, style), end);
    }
    return curve_check_magnitude(ctx, curve);
}

bool curve_natural(Context *ctx, const PointList *points, Natural style, Curve *curve) {
    SplineData data = {.parameters = style.parameters};
    if (!data.parameters && !(data.parameters = whole_numbers(ctx, points->count + 1)))
        return false;
    if (!spline_data_of_points(ctx, points, style.end_tangents, &data)) return false;
    data.ends = style.closed ? ENDS_PERIODIC : style.end_tangents ? ENDS_SLOPED : ENDS_NATURAL;

    Basis basis;
    curve->dimension = points->dimension;
    return spline_fit_basis(ctx, &data, 3, spline_interpolation_size(&data), &basis) &&
           curve_fit_in_basis(ctx, &data, &basis, curve);
}
