// Both work on clamped parts, whose end controls are their ends, and join those.
#include "geometry/curve/closure.h"

#include "geometry/curve/construct.h"

static Vec3 *last_point(const Curve *clamped) {
    return &clamped->controls[clamped->basis.count - 1].point;
}

double curve_end_gap(const Curve *curve) {
    Interval domain = curve_domain(curve);
    return vec3_distance(curve_point(curve, domain.low), curve_point(curve, domain.high));
}

bool curve_close(Context *ctx, Curve *curve) {
    double gap = curve_end_gap(curve);
    if (gap <= curve_precision(curve)) return true;

    Interval domain = curve_domain(curve);
    Curve parts[2];
    if (!curve_restrict(ctx, curve, domain, curve->basis.degree, &parts[0])) return false;
    Vec3 ends[] = {*last_point(&parts[0]), parts[0].controls->point};
    if (gap <= repeat_distance(curve_control_box(curve))) {
        *last_point(&parts[0]) = ends[1];
        *curve = parts[0];
        return true;
    }
    double span = interval_width(domain) / (double)basis_piece_count(&curve->basis);
    double breaks[] = {domain.low, domain.high, domain.high + span};
    return curve_bezier(ctx, &(PointList){curve->dimension, 2, ends}, NULL, &parts[1]) &&
           curve_join_at(ctx, parts, breaks, 2, curve);
}

// A knot that the parameter misses only by rounding takes its place, or a sliver would be left.
static double parameter_near(const Basis *basis, double share) {
    Interval domain = basis_domain(basis);
    double t = interval_at(domain, share), precision = precision_at(interval_magnitude(domain));
    Interval span = basis_span_range(basis, basis_find_span(basis, t));
    return t - span.low <= precision ? span.low : span.high - t <= precision ? span.high : t;
}

bool curve_restart(Context *ctx, const Curve *curve, double share, Curve *result) {
    Interval domain = curve_domain(curve);
    double t = parameter_near(&curve->basis, share);
    if (t == domain.low || t == domain.high) return curve_join(ctx, curve, 1, result);

    Curve parts[2];
    size_t degree = curve->basis.degree;
    if (!curve_restrict(ctx, curve, (Interval){t, domain.high}, degree, &parts[0]) ||
        !curve_restrict(ctx, curve, (Interval){domain.low, t}, degree, &parts[1]))
        return false;
    parts[1].controls->point = *last_point(&parts[0]);
    *last_point(&parts[1]) = parts[0].controls->point;
    return curve_join_at(ctx, parts, (double[]){0, 1 - interval_share(domain, t), 1}, 2, result);
}
