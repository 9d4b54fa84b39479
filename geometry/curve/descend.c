// Newton's method on the squared distance, with any step that leads uphill cut in half.
#include "geometry/curve/descend.h"

// Convergence takes a few; the rest are for halving.
#define MAX_STEPS 24

// Near the centre of curvature Newton's step has no bound. It is kept to so many tangent steps.
#define LONGEST_STEP 4

CurvePoint curve_descend(CurveFunction curve, Vec3 point, double start, double slant) {
    CurvePoint best = {interval_clamp(curve.range, start), .distance = INFINITY};
    double step = 0, rounding = rounding_at(vec3_magnitude(point));
    for (int i = 0; i < MAX_STEPS; i++) {
        double t = interval_clamp(curve.range, best.t + step);
        if (i > 0 && t == best.t) break;
        Jet jet = curve.evaluate(curve.data, t);
        Vec3 offset = vec3_sub(point, jet.point);
        if (vec3_length(offset) > best.distance + rounding) {
            step = (t - best.t) / 2;
            continue;
        }
        best = (CurvePoint){t, jet.point, vec3_length(offset)};
        double squared = vec3_dot(jet.velocity, jet.velocity),
               along = vec3_dot(offset, jet.velocity);
        if (fabs(along) <= (slant * best.distance + rounding) * sqrt(squared)) break;
        step =
            along / greater(squared - vec3_dot(offset, jet.acceleration), squared / LONGEST_STEP);
    }
    return best;
}

Jet curve_jet(const void *curve, double t) {
    Vec3 values[3];
    curve_derivatives(curve, basis_find_span(&((const Curve *)curve)->basis, t), t, 2, values);
    return (Jet){values[0], values[1], values[2]};
}
