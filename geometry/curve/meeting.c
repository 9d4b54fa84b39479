// Pieces are halved until the capsules around their chords part, or until they can meet in only one
// place: when both are flat, or when their tangents lie in separate cones, as in Sederberg and
// Meyers, "Loop detection in surface patch intersection" (1988). Gauss-Newton steps then find it.
//
// Polynomial pieces that share a stretch share it until one of them ends. So an overlap is looked
// for only between ends, and before any halving.
#include "geometry/curve/meeting.h"

#include "geometry/curve/closest.h"

// A piece is flat once it is within this share of the tolerance of its chord.
#define FLAT 0.25

// A piece that turns less than this is a line, and lines cannot merely touch.
#define STRAIGHT 1e-7

// A tangency only halves its error with each step.
#define MAX_STEPS 48
#define MAX_STEP_HALVINGS 8 // a step that must be shorter is no Newton step

// A stretch is sampled more often the higher the degrees, up to this.
#define MAX_STRETCH_STEPS 17

typedef struct Search {
    Closeness closeness;
    MeetingArray *meetings;
} Search;

// The ends of either piece that lie on the other.
typedef struct Ends {
    Pairing items[4];
    size_t count;
} Ends;

static double pairing_rank(Pairing pairing, double rounding) {
    Vec2 at = pairing.at;
    int ends = (at.x == 0 || at.x == 1) + (at.y == 0 || at.y == 1);
    return ends > 0 && pairing.distance <= rounding ? -ends : pairing.distance;
}

bool pairing_is_better(Pairing pairing, Pairing other, double rounding) {
    return pairing_rank(pairing, rounding) < pairing_rank(other, rounding);
}

// The nearest points of the segments a + x u and b + y v, for x and y in [0, 1].
static Pairing nearest_on_segments(Vec3 a, Vec3 u, Vec3 b, Vec3 v) {
    Vec3 offset = vec3_sub(b, a), normal = vec3_cross(u, v);
    double squared = vec3_dot(normal, normal), x = 0;
    if (squared > 0) x = clamp(vec3_dot(vec3_cross(offset, v), normal) / squared, 0, 1);
    double y = segment_nearest((Vec3){0}, v, vec3_sub(vec3_scale(u, x), offset));
    Vec3 target = vec3_add_scaled(offset, v, y);
    x = segment_nearest((Vec3){0}, u, target);
    return (Pairing){{x, y}, vec3_distance(vec3_scale(u, x), target)};
}

// Steps to the nearest points of the two tangent lines, for as long as that brings the pieces
// nearer.
static Pairing settle(const Bezier *a, const Bezier *b, Vec2 at) {
    Jet p = bezier_jet(a, at.x), q = bezier_jet(b, at.y);
    Pairing best = {at, vec3_distance(p.point, q.point)};
    for (int step = 0, halvings = 0; step < MAX_STEPS && best.distance > 0; step++) {
        if (halvings == 0) {
            Vec3 start_a = vec3_scale(p.velocity, -best.at.x);
            Vec3 start_b = vec3_add_scaled(vec3_sub(q.point, p.point), q.velocity, -best.at.y);
            at = nearest_on_segments(start_a, p.velocity, start_b, q.velocity).at;
        }
        if (vec2_distance(at, best.at) <= DBL_EPSILON) break;
        p = bezier_jet(a, at.x);
        q = bezier_jet(b, at.y);
        double distance = vec3_distance(p.point, q.point);
        if (distance < best.distance) {
            best = (Pairing){at, distance};
            halvings = 0;
        } else {
            if (++halvings > MAX_STEP_HALVINGS) break;
            at = vec2_lerp(best.at, at, 0.5);
        }
    }
    return best;
}

// A flat piece may still move at a very uneven speed, so the start is found by position.
static Pairing settle_flat(const Bezier *a, const Bezier *b, double share_of_chord) {
    Vec3 target = vec3_lerp(bezier_start(a), bezier_end(a), share_of_chord);
    CurvePoint on_a = bezier_closest(a, target, INFINITY);
    return settle(a, b, (Vec2){on_a.t, bezier_closest(b, on_a.point, INFINITY).t});
}

static Ends find_ends(const Bezier *a, const Bezier *b, double tolerance) {
    Ends ends = {0};
    for (size_t end = 0; end <= 1; end++) {
        CurvePoint on_b = bezier_closest(b, a->controls[end * a->degree].point, tolerance);
        CurvePoint on_a = bezier_closest(a, b->controls[end * b->degree].point, tolerance);
        if (on_b.distance <= tolerance)
            ends.items[ends.count++] = (Pairing){{(double)end, on_b.t}, on_b.distance};
        if (on_a.distance <= tolerance)
            ends.items[ends.count++] = (Pairing){{on_a.t, (double)end}, on_a.distance};
    }
    return ends;
}

// From shares of the two pieces to shares of their arcs.
static Pairing in_arcs(const Bezier *a, const Bezier *b, Pairing pairing) {
    pairing.at = (Vec2){interval_at(a->range, pairing.at.x), interval_at(b->range, pairing.at.y)};
    return pairing;
}

// `inner` may be too far apart to count, if there are ends.
static Meeting describe(const Search *search, const Bezier *a, const Bezier *b, Pairing inner,
                        const Ends *ends) {
    Meeting meeting = {.nearest.distance = INFINITY, .low = {1, 1}};
    for (size_t i = 0; i <= ends->count; i++) {
        Pairing pairing = in_arcs(a, b, i < ends->count ? ends->items[i] : inner);
        if (pairing.distance > search->closeness.tolerance) continue;
        if (pairing_is_better(pairing, meeting.nearest, search->closeness.rounding))
            meeting.nearest = pairing;
        Vec2 at = pairing.at;
        meeting.low = (Vec2){lesser(meeting.low.x, at.x), lesser(meeting.low.y, at.y)};
        meeting.high = (Vec2){greater(meeting.high.x, at.x), greater(meeting.high.y, at.y)};
    }
    return meeting;
}

// Picks the outermost ends. They bound a stretch if a piece begins at one and a piece ends at the
// other, so that nothing is left over in which the two could meet again.
static bool bound_stretch(const Ends *ends, int direction, Pairing *from, Pairing *to) {
    bool begins = false, finishes = false;
    *from = *to = ends->items[0];
    for (size_t i = 0; i < ends->count; i++) {
        Vec2 at = ends->items[i].at, forward = {1, direction};
        if (vec2_dot(vec2_sub(at, from->at), forward) < 0) *from = ends->items[i];
        if (vec2_dot(vec2_sub(at, to->at), forward) > 0) *to = ends->items[i];
        begins = begins || at.x == 0 || at.y == (direction < 0);
        finishes = finishes || at.x == 1 || at.y == (direction > 0);
    }
    return begins && finishes && from->at.x < to->at.x;
}

// Describes the stretch between the outermost ends, if the pieces stay together along it.
static bool find_stretch(const Search *search, const Bezier *a, const Bezier *b, const Ends *ends,
                         Meeting *stretch) {
    int direction = vec3_dot(bezier_chord(a), bezier_chord(b)) < 0 ? -1 : 1;
    Pairing from, to;
    if (!bound_stretch(ends, direction, &from, &to)) return false;

    double tolerance = search->closeness.tolerance, gap = greater(from.distance, to.distance);
    size_t steps = size_min(2 * (a->degree + b->degree) - 3, MAX_STRETCH_STEPS);
    for (size_t i = 1; i < steps && gap <= tolerance; i++) {
        Vec3 point = bezier_point(a, lerp(from.at.x, to.at.x, (double)i / (double)steps));
        gap = greater(gap, bezier_closest(b, point, tolerance).distance);
    }
    if (gap > tolerance) return false;
    double rounding = search->closeness.rounding;
    bool one_line =
        gap <= rounding && bezier_turning(a, rounding) + bezier_turning(b, rounding) < STRAIGHT;
    *stretch = describe(search, a, b, settle(a, b, vec2_lerp(from.at, to.at, 0.5)), ends);
    stretch->direction = direction;
    stretch->from = from.at;
    stretch->to = to.at;
    stretch->length = vec3_distance(bezier_point(a, from.at.x), bezier_point(a, to.at.x));
    stretch->widest_gap = one_line ? 0 : gap;
    return true;
}

static bool cross_once(const Bezier *a, const Bezier *b, double rounding) {
    Vec3 across = vec3_cross(vec3_unit(bezier_chord(a)), vec3_unit(bezier_chord(b)));
    return vec3_length(across) > bezier_turning(a, rounding) + bezier_turning(b, rounding);
}

static bool search_pieces(Context *ctx, const Search *search, const Bezier *a, const Bezier *b,
                          bool whole);

static bool search_halves(Context *ctx, const Search *search, const Bezier *a, const Bezier *b,
                          bool halve_a) {
    Bezier halves[2];
    bezier_split(halve_a ? a : b, 0.5, &halves[0], &halves[1]);
    for (size_t i = 0; i < 2; i++)
        if (!search_pieces(ctx, search, halve_a ? &halves[i] : a, halve_a ? b : &halves[i], false))
            return false;
    return true;
}

static double bulge_of(const Bezier *piece) {
    if (interval_width(piece->range) <= DBL_EPSILON) return 0;
    return bezier_deviation(piece, bezier_start(piece), bezier_end(piece));
}

static bool search_pieces(Context *ctx, const Search *search, const Bezier *a, const Bezier *b,
                          bool whole) {
    double tolerance = search->closeness.tolerance, bulge_a = bulge_of(a), bulge_b = bulge_of(b);
    Pairing chords =
        nearest_on_segments(bezier_start(a), bezier_chord(a), bezier_start(b), bezier_chord(b));
    if (!context_check_time(ctx)) return false;
    if (chords.distance > bulge_a + bulge_b + tolerance) return true;

    Meeting meeting;
    Ends ends = whole ? find_ends(a, b, tolerance) : (Ends){0};
    if (ends.count > 1 && find_stretch(search, a, b, &ends, &meeting))
        return ARRAY_PUSH(ctx, search->meetings, meeting);

    bool flat = greater(bulge_a, bulge_b) <= FLAT * tolerance;
    Pairing inner = {.distance = INFINITY};
    if (flat)
        inner = settle_flat(a, b, chords.at.x);
    else if (cross_once(a, b, search->closeness.rounding))
        inner = settle(a, b, chords.at);
    if (!flat && inner.distance > search->closeness.rounding)
        return search_halves(ctx, search, a, b, bulge_a > bulge_b);

    if (!whole) ends = find_ends(a, b, tolerance);
    meeting = describe(search, a, b, inner, &ends);
    return meeting.nearest.distance > tolerance || ARRAY_PUSH(ctx, search->meetings, meeting);
}

bool find_meetings(Context *ctx, const Bezier *a, const Bezier *b, Closeness closeness,
                   MeetingArray *meetings) {
    return search_pieces(ctx, &(Search){closeness, meetings}, a, b, true);
}
