#include "geometry/curve/curve.h"

static Box include_extrema(Box box, const Bezier *piece) {

    Box hull = bezier_box(piece);
    for (int axis = 0; axis < 3; axis++) {
        if (vec3_at(hull.min, axis) >= vec3_at(box.min, axis) &&
            vec3_at(hull.max, axis) <= vec3_at(box.max, axis))
            continue;
        double roots[2 * MAX_DEGREE];
        for (size_t i = bezier_extrema(piece, vec3_axis(axis), roots); i > 0; i--)
            box = box_include(box, bezier_point(piece, roots[i - 1]));
    }
    return box;
}

bool curve_bounds(Context *ctx, const Curve *curve, Box *bounds) {
    const Basis *basis = &curve->basis;
    *bounds = box_empty();
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        if (!context_poll(ctx)) return false;
        Bezier piece;
        curve_piece(curve, s, &piece);
        Box ends = box_between(bezier_start(&piece), bezier_end(&piece));
        *bounds = include_extrema(box_union(*bounds, ends), &piece);
    }
    return true;
}

Vec3 curve_point(const Curve *curve, double t) {
    Vec3 point;
    t = interval_clamp(curve_domain(curve), t);
    curve_derivatives(curve, basis_find_span(&curve->basis, t), t, 0, &point);
    return point;
}

void curve_derivatives(const Curve *curve, size_t span, double t, size_t orders, Vec3 *values) {
    size_t width = curve->basis.degree + 1;
    const Control *controls = curve->controls + span + 1 - width;
    double functions[(MAX_DERIVATIVE + 1) * MAX_ORDER];
    basis_evaluate(&curve->basis, span, t, orders, functions);
    Control at = controls_blend(controls, 1, functions, width);
    values[0] = at.point;

    // Leibniz's rule on A = w C, solved for C's highest derivative. Measured from the point
    // itself, C is 0 and drops out.
    double weights[MAX_DERIVATIVE + 1], binomials[MAX_DERIVATIVE + 1];
    bool rational = orders > 1 && controls_are_rational(controls, width);
    for (size_t order = 1; order <= orders; order++) {
        Vec4 sum = {0};
        for (size_t i = 0; i < width; i++)
            sum = vec4_add_scaled(sum, control_lift(controls[i], at.point),
                                  functions[order * width + i]);
        weights[order] = sum.w;
        if (rational) binomial_row(order, binomials);
        for (size_t k = 1; rational && k < order; k++)
            sum.xyz = vec3_add_scaled(sum.xyz, values[order - k], -binomials[k] * weights[k]);
        values[order] = vec3_scale(sum.xyz, 1 / at.weight);
    }
}

void curve_piece(const Curve *curve, size_t span, Bezier *piece) {
    curve_piece_from(curve, span, (Vec3){0}, piece);
}

// Boehm's knot insertion, at the span's start and then at its end, until each repeats fully.
void curve_piece_from(const Curve *curve, size_t span, Vec3 origin, Bezier *piece) {
    size_t degree = curve->basis.degree;
    const double *before = curve->basis.knots + span - degree, *after = before + degree;
    double low = after[0], high = after[1];
    Control *controls = piece->controls;
    piece->degree = degree;
    piece->range = (Interval){low, high};
    for (size_t i = 0; i <= degree; i++) {
        Control control = curve->controls[span - degree + i];
        controls[i] = (Control){vec3_sub(control.point, origin), control.weight};
    }
    for (size_t level = 1; before[level] < low; level++)
        for (size_t i = 0; before[i + level] < low; i++)
            controls[i] =
                control_mix(controls[i], controls[i + 1],
                            interval_share((Interval){before[i + level], after[i + 1]}, low));
    for (size_t level = 0; after[degree - level] > high; level++)
        for (size_t i = degree; after[i - level] > high; i--)
            controls[i] = control_mix(controls[i - 1], controls[i],
                                      interval_share((Interval){low, after[i - level]}, high));
}

bool curve_gap_before(const Curve *curve, size_t span, double precision) {
    size_t degree = curve->basis.degree, first = span - degree;
    const double *knots = curve->basis.knots;
    return knots[first] == knots[span] && knots[span] > knots[degree] &&
           vec3_distance(curve->controls[first - 1].point, curve->controls[first].point) >
               precision;
}

double curve_span_parameter(const Curve *curve, size_t span, double share) {
    const Basis *basis = &curve->basis;
    Interval range = basis_span_range(basis, span);
    double t = interval_clamp(range, interval_at(range, share));
    if (t < range.high) return t;
    size_t next = basis_span_from(basis, span + 1);
    if (next == basis->count || next - span <= basis->degree) return t;
    const Control *controls = curve->controls + span - basis->degree;
    double precision = precision_at(box_magnitude(controls_box(controls, basis->degree + 1)));
    return curve_gap_before(curve, next, precision) ? nextafter(t, range.low) : t;
}

bool curve_in_basis(Context *ctx, const Curve *curve, const Basis *basis, Curve *result) {
    Control *controls = NEW(ctx, Control, basis->count);
    if (!controls) return false;
    for (size_t i = 0; i < basis->count; i++) {
        if (!context_poll(ctx)) return false;
        controls[i] = basis_transfer(&curve->basis, curve->controls, 1, basis, i);
    }
    *result = (Curve){curve->dimension, *basis, controls};
    return true;
}

bool curve_restrict(Context *ctx, const Curve *curve, Interval range, size_t degree,
                    Curve *result) {
    Basis basis;
    return basis_restrict(ctx, &curve->basis, range, degree, &basis) &&
           curve_in_basis(ctx, curve, &basis, result);
}

bool curve_reverse(Context *ctx, const Curve *curve, Curve *result) {
    size_t count = curve->basis.count, knot_count = basis_knot_count(&curve->basis);
    double *knots = NEW(ctx, double, knot_count);
    Control *controls = NEW(ctx, Control, count);
    if (!knots || !controls) return false;
    for (size_t i = 0; i < knot_count; i++)
        knots[i] = -curve->basis.knots[knot_count - 1 - i];
    for (size_t i = 0; i < count; i++)
        controls[i] = curve->controls[count - 1 - i];

    Basis negated = {curve->basis.degree, count, knots};
    Interval domain = curve_domain(curve);
    *result = (Curve){.dimension = curve->dimension, .controls = controls};
    return basis_remap(ctx, &negated, domain, &result->basis);
}
