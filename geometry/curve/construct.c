#include "geometry/curve/construct.h"

#include "geometry/base/array.h"
#include "geometry/curve/knots.h"

// How far a joined curve's weights may be rescaled so that it can share its first control.
#define MAX_WEIGHT_SCALE 1e6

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

bool curve_polyline(Context *ctx, const PointList *points, bool closed, Curve *curve) {
    bool returns = closed && !vec3_equal(points->points[0], points->points[points->count - 1]);
    size_t count = size_max(points->count + returns, 2);
    double *knots = NEW(ctx, double, count + 2);
    if (!knots) return false;
    for (size_t i = 0; i < count + 2; i++)
        knots[i] = clamp((double)i - 1, 0, (double)count - 1);
    return curve_from_points(ctx, points, NULL, &(Basis){1, count, knots}, curve);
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

static bool append_curve(Context *ctx, Chain *chain, const Curve *curve, size_t degree,
                         Interval range) {
    Context scratch = context_scratch(ctx);
    Curve part;
    bool ok =
        context_poll(ctx) && curve_restrict(&scratch, curve, curve_domain(curve), degree, &part) &&
        basis_remap(&scratch, &part.basis, range, &part.basis) && append_clamped(ctx, chain, &part);
    context_release(&scratch);
    return ok;
}

bool curve_join(Context *ctx, const Curve *curves, size_t count, Curve *joined) {
    size_t degree = 1, dimension = 1;
    for (size_t i = 0; i < count; i++) {
        degree = size_max(degree, curves[i].basis.degree);
        dimension = size_max(dimension, curves[i].dimension);
    }
    Chain chain = {0};
    for (size_t i = 0; i < count; i++)
        if (!append_curve(ctx, &chain, &curves[i], degree, (Interval){(double)i, (double)i + 1}))
            return false;
    for (size_t i = 0; i <= degree; i++)
        if (!ARRAY_PUSH(ctx, &chain.knots, (double)count)) return false;
    *joined =
        (Curve){dimension, {degree, chain.controls.count, chain.knots.items}, chain.controls.items};
    return true;
}
