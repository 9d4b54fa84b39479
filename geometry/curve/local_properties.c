// The Frenet-Serret formulas where they apply. Elsewhere the controls give the limits: near its
// start a piece runs toward the first control that differs, and bends toward the first one off that
// line. Farin, "Curves and Surfaces for CAGD", chapter 10.
#include "geometry/curve/local_properties.h"

// The size of the term in t^index near the piece's start, for a control offset by `distance`.
static double leading_term(const Bezier *piece, size_t index, double distance) {
    double binomials[MAX_ORDER];
    binomial_row(piece->degree, binomials);
    return binomials[index] * distance *
           (piece->controls[index].weight / piece->controls[0].weight);
}

static LocalProperties bend_at_start(const Bezier *piece, double rounding) {
    LocalProperties local = {0};
    for (size_t i = 1, first = 0; i <= piece->degree; i++) {
        Vec3 offset = vec3_sub(piece->controls[i].point, bezier_start(piece));
        Vec3 across = vec3_cross(vec3_cross(local.tangent, offset), local.tangent);
        if (!first && vec3_magnitude(offset) > rounding) {
            first = i;
            local.tangent = vec3_unit(offset);
            local.reach = vec3_length(offset);
        } else if (first &&
                   vec3_length(across) > rounding * (1 + vec3_length(offset) / local.reach)) {
            local.normal = vec3_unit(across);
            if (i < 2 * first) local.curvature = INFINITY;
            if (i == 2 * first)
                local.curvature = 2 * leading_term(piece, i, vec3_length(across)) /
                                  square(leading_term(piece, first, local.reach));
            break;
        }
    }
    return local;
}

static LocalProperties limit_bend(const Curve *curve, size_t span, double t, double rounding) {
    Bezier before, after;
    curve_piece_from(curve, span, curve_span_origin(curve, span), &before);
    bezier_split(&before, interval_share(before.range, t), &before, &after);
    LocalProperties local = bend_at_start(&after, rounding);
    if (local.reach > 0) return local;
    bezier_reverse(&before);
    local = bend_at_start(&before, rounding);
    local.tangent = vec3_scale(local.tangent, -1);
    return local;
}

LocalProperties curve_bend(const Curve *curve, size_t span, double t) {
    Vec3 d[4];
    curve_derivatives(curve, span, t, curve->dimension == 3 ? 3 : 2, d);
    double gains[3];
    basis_gains(&curve->basis, span, t, 2, gains);
    double rounding = curve_span_rounding(curve, span), speed = vec3_length(d[1]);
    if (speed <= rounding * gains[1]) return limit_bend(curve, span, t, rounding);

    LocalProperties local = {vec3_unit(d[1]), .reach = speed / gains[1]};
    Vec3 binormal = vec3_cross(local.tangent, d[2]);
    double turning = vec3_length(binormal);
    if (turning <= rounding * (gains[2] + vec3_length(d[2]) / local.reach)) {
        Vec3 side = limit_bend(curve, span, t, rounding).normal;
        local.normal = vec3_unit(vec3_cross(vec3_cross(local.tangent, side), local.tangent));
        return local;
    }
    binormal = vec3_unit(binormal);
    local.normal = vec3_unit(vec3_cross(binormal, local.tangent));
    local.curvature = turning / speed / speed;
    if (curve->dimension == 3) local.torsion = vec3_dot(binormal, d[3]) / turning / speed;
    return local;
}
