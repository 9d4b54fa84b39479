// Lines and circular arcs are told from other pieces by their shape, whatever curve holds them, so
// that they can be faceted just as a box's or a cylinder's faces are.
#include "geometry/solid/facet/profile_segment.h"

// Pieces whose directions differ by less than this, in radians, join smoothly.
#define SMOOTH_ANGLE 1e-9

// An arc with a larger radius than this many chords has too uncertain a centre.
#define FLATTEST_ARC 100

// A piece that is rational of degree n and meets a circle at over 2 n points lies on it.
static bool find_circle(const Bezier *piece, double noise, Stretch *arc) {
    Vec2 a = vec2_sub(vec3_xy(bezier_point(piece, 0.5)), arc->from);
    Vec2 b = vec2_sub(arc->to, arc->from);
    double area = 2 * vec2_cross(a, b), a_squared = vec2_dot(a, a), b_squared = vec2_dot(b, b);
    if (area == 0 || !controls_are_rational(piece->controls, piece->degree + 1)) return false;
    Vec2 spoke = {(b.y * a_squared - a.y * b_squared) / area,
                  (a.x * b_squared - b.x * a_squared) / area};
    arc->center = vec2_add(arc->from, spoke);
    arc->radius = vec2_length(spoke);
    if (arc->radius > FLATTEST_ARC * vec2_length(b)) return false;
    for (size_t i = 1, count = 2 * piece->degree + 2; i < count; i++) {
        Vec2 point = vec3_xy(bezier_point(piece, (double)i / (double)count));
        if (fabs(vec2_distance(point, arc->center) - arc->radius) > noise) return false;
    }
    double turn =
        degrees_of(vec2_sub(arc->to, arc->center)) - degrees_of(vec2_sub(arc->from, arc->center));
    arc->degrees = turn * area > 0 ? turn : turn + copysign(360, area);
    return true;
}

static Stretch classify(const Bezier *piece, double noise) {
    Vec3 from = bezier_start(piece), to = bezier_end(piece);
    Stretch stretch = {.kind = STRETCH_LINE, .from = vec3_xy(from), .to = vec3_xy(to)};
    if (piece->degree > 1 && bezier_deviation(piece, from, to) > noise)
        stretch.kind = find_circle(piece, noise, &stretch) ? STRETCH_ARC : STRETCH_CURVE;
    return stretch;
}

static bool continues_arc(const Stretch *last, const Stretch *next, double noise) {
    return last->kind == STRETCH_ARC && next->kind == STRETCH_ARC &&
           last->degrees * next->degrees > 0 && vec2_distance(last->center, next->center) <= noise;
}

static bool cut_loop(Context *ctx, const Curve *loop, StretchArray *stretches) {
    const Basis *basis = &loop->basis;
    double noise = ROUNDING * box_magnitude(curve_control_box(loop));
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
