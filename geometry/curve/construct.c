#include "geometry/curve/construct.h"

#include "geometry/base/array.h"
#include "geometry/curve/knots.h"

// How far a joined curve's weights may be rescaled so that it can share its first control.
#define MAX_WEIGHT_SCALE 1e6

Box points_box(const PointList *points) {
    Box box = box_empty();
    for (size_t i = 0; i < points->count; i++)
        box = box_include(box, points->points[i]);
    return box;
}

bool points_return(const PointList *points) {
    return points->count > 1 &&
           vec3_distance(points->points[0], points->points[points->count - 1]) <=
               repeat_distance(points_box(points));
}

double *whole_numbers(Context *ctx, size_t count) {
    double *numbers = NEW(ctx, double, count);
    for (size_t i = 0; numbers && i < count; i++)
        numbers[i] = (double)i;
    return numbers;
}

bool curve_from_points(Context *ctx, const PointList *points, const double *weights,
                       const Basis *basis, Curve *curve) {
    Control *controls = NEW(ctx, Control, basis->count);
    if (!controls) return false;
    for (size_t i = 0; i < basis->count; i++) {
        size_t source = i % points->count;
        controls[i] = (Control){points->points[source], weights ? weights[source] : 1};
    }
    *curve = (Curve){points->dimension, *basis, controls};
    return true;
}

bool curve_bezier(Context *ctx, const PointList *points, const double *weights, Curve *curve) {
    size_t count = size_max(points->count, 2);
    Basis basis;
    return basis_from_knots(ctx, &(KnotSpec){.degree = count - 1, .point_count = count}, &basis) &&
           curve_from_points(ctx, points, weights, &basis, curve);
}

bool curve_of_pieces(Context *ctx, size_t degree, const double *breaks, size_t count,
                     Curve *curve) {
    curve->controls = NEW(ctx, Control, count * degree + 1);
    for (size_t i = 0; curve->controls && i <= count * degree; i++)
        curve->controls[i] = (Control){.weight = 1};
    return curve->controls && basis_of_pieces(ctx, degree, breaks, count, &curve->basis);
}

bool curve_check_magnitude(Context *ctx, const Curve *curve) {
    for (size_t i = 0; i < curve->basis.count; i++) {
        Vec3 point = curve->controls[i].point;
        if (!isfinite(point.x + point.y + point.z) || vec3_magnitude(point) > MAX_MAGNITUDE)
            return FAIL(ctx, STATUS_INVALID, "this curve reaches coordinates larger than %g",
                        MAX_MAGNITUDE);
    }
    return true;
}

bool curve_polyline(Context *ctx, const PointList *points, bool closed, Curve *curve) {
    size_t distinct = points->count - (closed && points_return(points));
    size_t pieces = size_max(distinct - !closed, 1);
    curve->dimension = points->dimension;
    if (!curve_of_pieces(ctx, 1, NULL, pieces, curve)) return false;
    for (size_t i = 0; i <= pieces; i++)
        curve->controls[i].point = points->points[i < distinct ? i : 0];
    return true;
}

typedef struct Chain {
    NumberArray knots; // all but the last degree + 1
    ARRAY(Control) controls;
} Chain;

static bool append_clamped(Context *ctx, Chain *chain, const Curve *curve) {
    size_t count = curve->basis.count, shared = 0;
    double scale = 1;
    if (chain->controls.count) {
        Control last = ARRAY_LAST(&chain->controls), first = curve->controls[0];
        double ratio = last.weight / first.weight;
        shared = vec3_equal(last.point, first.point) && ratio < MAX_WEIGHT_SCALE &&
                 ratio > 1 / MAX_WEIGHT_SCALE;
        if (shared) scale = ratio;
    }
    for (size_t i = shared; i < count; i++) {
        Control control = {curve->controls[i].point, scale * curve->controls[i].weight};
        if (!ARRAY_PUSH(ctx, &chain->knots, curve->basis.knots[i]) ||
            !ARRAY_PUSH(ctx, &chain->controls, control))
            return false;
    }
    return true;
}

static bool is_clamped(const Basis *basis) {
    return basis->knots[0] == basis->knots[basis->degree] &&
           basis->knots[basis->count] == basis->knots[basis->count + basis->degree];
}

static bool append_curve(Context *ctx, Chain *chain, const Curve *curve, size_t degree,
                         Interval range) {
    SCRATCH(scratch, ctx);
    Curve part = *curve;
    bool ready = curve->basis.degree == degree && is_clamped(&curve->basis);
    return context_poll(ctx) &&
           (ready || curve_restrict(&scratch, curve, curve_domain(curve), degree, &part)) &&
           basis_remap(&scratch, &part.basis, range, &part.basis) &&
           append_clamped(ctx, chain, &part);
}

bool curve_join(Context *ctx, const Curve *curves, size_t count, Curve *joined) {
    const double *breaks = whole_numbers(ctx, count + 1);
    return breaks && curve_join_at(ctx, curves, breaks, count, joined);
}

bool curve_join_at(Context *ctx, const Curve *curves, const double *breaks, size_t count,
                   Curve *joined) {
    size_t degree = 1, dimension = 1;
    for (size_t i = 0; i < count; i++) {
        degree = size_max(degree, curves[i].basis.degree);
        dimension = size_max(dimension, curves[i].dimension);
    }
    Chain chain = {0};
    for (size_t i = 0; i < count; i++)
        if (!append_curve(ctx, &chain, &curves[i], degree, (Interval){breaks[i], breaks[i + 1]}))
            return false;
    for (size_t i = 0; i <= degree; i++)
        if (!ARRAY_PUSH(ctx, &chain.knots, breaks[count])) return false;
    *joined =
        (Curve){dimension, {degree, chain.controls.count, chain.knots.items}, chain.controls.items};
    return true;
}
