// Piegl and Tiller, "The NURBS Book", arc 7.5: a piece's middle control is where its end
// tangents meet, and weighs the cosine of half its sweep.
#include "geometry/curve/arc.h"

static Control control_at(const Arc *arc, Vec2 unit, double weight) {
    return (Control){
        vec3_add(arc->center, vec3_add_scaled(vec3_scale(arc->x, unit.x), arc->y, unit.y)), weight};
}

bool curve_arc(Context *ctx, const Arc *arc, Curve *curve) {
    double sweep = arc->end_degrees - arc->start_degrees;
    double pieces = greater(1, ceil(fabs(sweep) / 90 * (1 - MODEL_PRECISION)));
    if (!context_allow_points(ctx, 2 * pieces)) return false;

    size_t count = 2 * (size_t)pieces + 1;
    Control *controls = NEW(ctx, Control, count);
    double *knots = NEW(ctx, double, count + 3);
    if (!controls || !knots) return false;

    double middle_weight = vec2_from_degrees(sweep / pieces / 2).x;
    Vec2 from = vec2_from_degrees(arc->start_degrees);
    controls[0] = control_at(arc, from, 1);
    for (size_t i = 2; i < count; i += 2) {
        if (!context_poll(ctx)) return false;
        Vec2 to =
            vec2_from_degrees(lerp(arc->start_degrees, arc->end_degrees, (double)i / (2 * pieces)));
        Vec2 corner = vec2_scale(vec2_add(from, to), 1 / (1 + vec2_dot(from, to)));
        controls[i - 1] = control_at(arc, corner, middle_weight);
        controls[i] = control_at(arc, to, 1);
        from = to;
    }
    double turns = round(sweep / 360);
    if (turns != 0 && fabs(sweep / 360 - turns) <= MODEL_PRECISION)
        controls[count - 1] = controls[0];
    for (size_t i = 0; i < count + 3; i++)
        knots[i] = clamp(floor(((double)i - 1) / 2) / pieces, 0, 1);
    *curve = (Curve){arc->dimension, {2, count, knots}, controls};
    return true;
}

static Vec2 turned(Vec2 v, Vec2 turn) {
    return (Vec2){v.x * turn.x - v.y * turn.y, v.x * turn.y + v.y * turn.x};
}

// Works where the ellipse is the unit circle, as SVG 1.1's appendix F.6 does, but measures from the
// chord and never finds the centre. A huge radius then costs no digits.
bool curve_endpoint_arc(Context *ctx, const EndpointArc *arc, Curve *curve) {
    Vec2 turn = vec2_from_degrees(arc->degrees), radii = arc->radii;
    Vec2 half = vec2_scale(vec2_sub(arc->end, arc->start), 0.5);
    Vec2 local = turned(half, (Vec2){turn.x, -turn.y});
    local = (Vec2){local.x / radii.x, local.y / radii.y};
    Vec2 across = turned((Vec2){local.y * radii.x, -local.x * radii.y}, turn);
    if (!arc->sweep) across = vec2_scale(across, -1);

    // The arc runs from -angle to +angle, about the middle of the chord.
    double sine = hypot(local.x, local.y);
    if (sine > 1 - 4 * DBL_EPSILON) sine = 1;
    double angle = arc->large ? PI - asin(sine) : asin(sine), degrees = angle * (180 / PI);
    if (!curve_arc(ctx, &(Arc){2, .start_degrees = -degrees, .end_degrees = degrees}, curve))
        return false;

    size_t last = curve->basis.count - 1;
    for (size_t i = 1; i < last; i++) {
        double at = lerp(-angle, angle, (double)i / (double)last);
        double weight = curve->controls[i].weight;
        double height = 2 * sin((angle + at) / 2) * sin((angle - at) / 2);
        if (i % 2) height += 2 * square(sin(angle / (double)last)) * cos(at) / weight;
        Vec2 offset = vec2_add(vec2_scale(half, 1 + sin(at) / (weight * sine)),
                               vec2_scale(across, height / sine));
        curve->controls[i].point = (Vec3){arc->start.x + offset.x, arc->start.y + offset.y, 0};
    }
    curve->controls[0].point = vec3_from_xy(arc->start);
    curve->controls[last].point = vec3_from_xy(arc->end);
    return true;
}
