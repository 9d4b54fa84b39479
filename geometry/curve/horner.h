// A point of a rational Bezier piece by Horner's rule, in time linear in its degree (Schumaker and
// Volk, "Efficient evaluation of multivariate polynomials", 1986). The sums are offsets from the
// nearer end, so the ends are exact, and so is any coordinate that all the controls share.
#pragma once

#include "geometry/curve/control.h"

static inline Vec3 linear_point(const Control *ends, double t, Vec3 *velocity) {
    Control at = control_mix(ends[0], ends[1], t);
    if (velocity)
        *velocity = vec3_scale(vec3_sub(ends[1].point, ends[0].point),
                               ends[0].weight * ends[1].weight / square(at.weight));
    return at.point;
}

// For t in [0, 1]. `velocity` may be NULL.
static inline Vec3 horner_point(const Control *controls, size_t degree, double t, Vec3 *velocity) {
    if (degree == 1) return linear_point(controls, t, velocity);
    ptrdiff_t step = t <= 0.5 ? 1 : -1;
    const Control *near = step > 0 ? controls : controls + degree;
    const Control *at = near + step * (ptrdiff_t)degree;
    double rest = greater(t, 1 - t), ratio = lesser(t, 1 - t) / rest;
    Vec4 sum = control_lift(*at, near->point), slope = {0}; // a polynomial in `ratio`
    double binomial = 1;
    for (int done = 1, left = (int)degree; left > 0; done++, left--) {
        at -= step;
        binomial = binomial * left / done;
        if (velocity) slope = vec4_add_scaled(sum, slope, ratio);
        sum = vec4_add_scaled(
            control_lift((Control){at->point, binomial * at->weight}, near->point), sum, ratio);
    }
    Vec3 offset = vec3_scale(sum.xyz, 1 / sum.w);
    if (velocity)
        *velocity = vec3_scale(vec3_add_scaled(slope.xyz, offset, -slope.w),
                               (double)step / (sum.w * square(rest)));
    return vec3_add(near->point, offset);
}
