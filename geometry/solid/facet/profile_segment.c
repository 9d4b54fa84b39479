// Lines and circular arcs are told from other pieces by their shape, whatever curve holds them, so
// that they can be faceted just as a box's or a cylinder's faces are.
#include "geometry/solid/facet/profile_segment.h"

#include "geometry/curve/conic.h"

// Pieces whose directions differ by less than this, in radians, join smoothly.
#define SMOOTH_ANGLE 1e-9

static ProfileSegment classify(const Bezier *piece, double rounding) {
    ProfileSegment segment = {SEGMENT_LINE, vec3_xy(bezier_start(piece)),
                              vec3_xy(bezier_end(piece))};
    Circle circle;
    if (bezier_is_line(piece, rounding)) return segment;
    segment.kind = bezier_as_circle(piece, rounding, &circle) ? SEGMENT_ARC : SEGMENT_CURVE;
    if (segment.kind == SEGMENT_CURVE) return segment;
    segment.center = vec3_xy(circle.center);
    segment.radius = circle.radius;
    double turn = degrees_of(vec2_sub(segment.to, segment.center)) -
                  degrees_of(vec2_sub(segment.from, segment.center));
    segment.degrees = turn * circle.axis.z > 0 ? turn : turn + copysign(360, circle.axis.z);
    return segment;
}

static bool continues_arc(const ProfileSegment *last, const ProfileSegment *next, double rounding) {
    return last->kind == SEGMENT_ARC && next->kind == SEGMENT_ARC &&
           last->degrees * next->degrees > 0 &&
           vec2_distance(last->center, next->center) <= rounding;
}

static bool cut_loop(Context *ctx, const Curve *loop, ProfileSegmentArray *segments) {
    const Basis *basis = &loop->basis;
    double rounding = precision_at(box_magnitude(curve_control_box(loop)));
    ProfileSegment last = {0};
    Interval range = {0};
    Vec3 heading = {0};
    for (size_t first = basis_span_from(basis, 0), span = first;;
         span = basis_span_from(basis, span + 1)) {
        Bezier piece = {0};
        ProfileSegment next = {0};
        last.ends_loop = span == basis->count;
        if (!last.ends_loop) {
            curve_piece(loop, span, &piece);
            next = classify(&piece, rounding);
        }
        bool goes_on =
            continues_arc(&last, &next, rounding) ||
            (last.kind == SEGMENT_CURVE && next.kind == SEGMENT_CURVE &&
             vec3_distance(heading, bezier_start_direction(&piece, rounding)) < SMOOTH_ANGLE);
        if (!context_poll(ctx)) return false;
        if (goes_on) {
            last.to = next.to;
            last.degrees += next.degrees;
        } else {
            if ((last.kind == SEGMENT_CURVE &&
                 !curve_restrict(ctx, loop, range, basis->degree, &last.curve)) ||
                (span != first && !ARRAY_PUSH(ctx, segments, last)))
                return false;
            if (last.ends_loop) return true;
            last = next;
            range.low = piece.range.low;
        }
        range.high = piece.range.high;
        heading = bezier_end_direction(&piece, rounding);
    }
}

bool profile_segments(Context *ctx, const Profile *profile, ProfileSegmentArray *segments) {
    for (size_t i = 0; i < profile->count; i++)
        if (!cut_loop(ctx, &profile->loops[i], segments)) return false;
    return true;
}
