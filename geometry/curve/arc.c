// Piegl and Tiller, "The NURBS Book", section 7.5: a piece's middle control is where its end
// tangents meet, and weighs the cosine of half its sweep.
#include "geometry/curve/arc.h"

static Control control_at(const Arc *arc, double degrees, double weight) {
    Vec2 unit = vec2_from_degrees(degrees);
    Vec3 offset = vec3_add_scaled(vec3_scale(arc->x, unit.x / weight), arc->y, unit.y / weight);
    return (Control){vec3_add(arc->center, offset), weight};
}

bool curve_arc(Context *ctx, const Arc *arc, Curve *curve) {
    double sweep = arc->end_degrees - arc->start_degrees;
    double pieces = greater(1, ceil(fabs(sweep) / 90 * (1 - ROUNDING)));
    if (!context_allow_points(ctx, 2 * pieces)) return false;

    size_t count = 2 * (size_t)pieces + 1;
    Control *controls = NEW(ctx, Control, count);
    double *knots = NEW(ctx, double, count + 3);
    if (!controls || !knots) return false;

    double middle_weight = vec2_from_degrees(sweep / pieces / 2).x;
    for (size_t i = 0; i < count; i++) {
        if (!context_poll(ctx)) return false;
        double degrees = lerp(arc->start_degrees, arc->end_degrees, (double)i / (2 * pieces));
        controls[i] = control_at(arc, degrees, i % 2 ? middle_weight : 1);
    }
    double turns = round(sweep / 360);
    if (turns != 0 && fabs(sweep / 360 - turns) <= ROUNDING) controls[count - 1] = controls[0];
    for (size_t i = 0; i < count + 3; i++)
        knots[i] = clamp(floor(((double)i - 1) / 2) / pieces, 0, 1);
    *curve = (Curve){arc->dimension, {2, count, knots}, controls};
    return true;
}
