// Lines and circular arcs are told from other pieces by their shape, whatever curve holds them, so
// that they can be faceted just as a box's or a cylinder's faces are.
#include "geometry/solid/facet/profile_segment.h"

#include "geometry/curve/conic.h"

// Pieces whose directions differ by less than this, in radians, join smoothly.
#define SMOOTH_ANGLE 1e-9

static Stretch classify(const Bezier *piece, double noise) {
    Stretch stretch = {STRETCH_LINE, vec3_xy(bezier_start(piece)), vec3_xy(bezier_end(piece))};
    Circle circle;
    if (bezier_is_line(piece, noise)) return stretch;
    stretch.kind = bezier_as_circle(piece, noise, &circle) ? STRETCH_ARC : STRETCH_CURVE;
    if (stretch.kind == STRETCH_CURVE) return stretch;
    stretch.center = vec3_xy(circle.center);
    stretch.radius = circle.radius;
    double turn = degrees_of(vec2_sub(stretch.to, stretch.center)) -
                  degrees_of(vec2_sub(stretch.from, stretch.center));
    stretch.degrees = turn * circle.axis.z > 0 ? turn : turn + copysign(360, circle.axis.z);
    return stretch;
}

static bool continues_arc(const Stretch *last, const Stretch *next, double noise) {
    return last->kind == STRETCH_ARC && next->kind == STRETCH_ARC &&
           last->degrees * next->degrees > 0 && vec2_distance(last->center, next->center) <= noise;
}

static bool cut_loop(Context *ctx, const Curve *loop, StretchArray *stretches) {
    const Basis *basis = &loop->basis;
    double noise = precision_at(box_magnitude(curve_control_box(loop)));
    Stretch last = {0};
    Interval range = {0};
    Vec3 heading = {0};
    for (size_t first = basis_span_from(basis, 0), span = first;;
         span = basis_span_from(basis, span + 1)) {
        Bezier piece;
        Stretch next = {0};
        last.ends_loop = span == basis->count;
        if (!last.ends_loop) {
            curve_piece(loop, span, &piece);
            next = classify(&piece, noise);
        }
        bool goes_on =
            continues_arc(&last, &next, noise) ||
            (last.kind == STRETCH_CURVE && next.kind == STRETCH_CURVE &&
             vec3_distance(heading, bezier_start_direction(&piece, noise)) < SMOOTH_ANGLE);
        if (!context_poll(ctx)) return false;
        if (goes_on) {
            last.to = next.to;
            last.degrees += next.degrees;
        } else {
            if ((last.kind == STRETCH_CURVE &&
                 !curve_restrict(ctx, loop, range, basis->degree, &last.curve)) ||
                (span != first && !ARRAY_PUSH(ctx, stretches, last)))
                return false;
            if (last.ends_loop) return true;
            last = next;
            range.low = piece.range.low;
        }
        range.high = piece.range.high;
        heading = bezier_end_direction(&piece, noise);
    }
}

bool profile_stretches(Context *ctx, const Profile *profile, StretchArray *stretches) {
    for (size_t i = 0; i < profile->count; i++)
        if (!cut_loop(ctx, &profile->loops[i], stretches)) return false;
    return true;
}
