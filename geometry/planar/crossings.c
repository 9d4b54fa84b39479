// Two segments are halved until their fat lines part, as in Sederberg and Nishita, "Curve
// intersection using Bezier clipping" (1990), or until their tangents lie in separate cones. They
// then cross at most once, and Newton's method finds the place. Distances are in snaps.
#include "geometry/planar/crossings.h"

#include "geometry/math/box_pairs.h"

// A part this near to its chord is straight: well above the rounding that halving builds up, and
// small enough for a contact to move no curve by more than the model's precision.
#define FLAT 2.5e-4

// Segments this close run together. It is under 1, so that their ends are sure to be snapped.
#define TOGETHER 0.7

#define GAP_SAMPLES 9    // more than the places at which two distinct monotone cubics can touch
#define NEWTON_STEPS 8   // from the chords' crossing; if they fail, halving is cheaper
#define MAX_HALVINGS 120 // of both parts together, by when each is a point

// Most pairs are settled within so many halvings, which cost about as much as sampling their gap.
#define HALVINGS_PER_SAMPLING 8

typedef struct Search {
    Context *ctx;
    const MonotoneSegment *all, *a, *b;
    Vec2Array *points;
    size_t first; // of the points of this pair
} Search;

static Box box_of(const Path *part) {
    return box_between(part->controls[0].point, part->controls[part->degree].point);
}

static bool is_on_both(const Search *search, Vec2 diagonal, double level) {
    return segment_passes(search->b, segment_at_level(search->a, diagonal, level, NULL), TOGETHER,
                          NULL);
}

// Not at the middle, where symmetric curves cross.
static bool are_one_contact(const Search *search, Vec2 crossing, Vec2 other) {
    if (vec2_distance(crossing, other) <= TOGETHER) return true;
    Vec2 diagonal = segment_diagonal(search->a);
    Interval levels = {vec2_dot(diagonal, crossing), vec2_dot(diagonal, other)};
    return segment_passes(search->a, other, TOGETHER, NULL) &&
           segment_passes(search->b, other, TOGETHER, NULL) &&
           is_on_both(search, diagonal, interval_at(levels, 0.3)) &&
           is_on_both(search, diagonal, interval_at(levels, 0.62));
}

// Keeping it within both boxes puts a crossing with a level or upright line exactly on that line.
static bool add_crossing(Search *search, Vec2 point) {
    const Path *a = &search->a->path, *b = &search->b->path;
    Vec2 ends[] = {path_start(a), path_end(a), path_start(b), path_end(b)};
    for (size_t i = search->points->count; i-- > search->first;)
        if (are_one_contact(search, point, search->points->items[i])) return true;
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (are_one_contact(search, point, ends[i])) return true;
    Box box = box_intersection(search->a->box, search->b->box);
    if (!box_is_empty(box))
        point = vec3_xy(vec3_min(vec3_max(vec3_from_xy(point), box.min), box.max));
    return ARRAY_PUSH(search->ctx, search->points, point) &&
           context_allow_points(search->ctx, (double)search->points->count);
}

static bool misses(const FatLine *line, const Path *part) {
    Interval heights = interval_empty();
    for (size_t i = 0; i <= part->degree; i++)
        heights =
            interval_include(heights, fat_line_height(line, vec3_xy(part->controls[i].point)));
    return heights.low > line->across.high + FLAT / 4 || heights.high < line->across.low - FLAT / 4;
}

// The sine of the widest angle between the chord and a tangent; 1 from a right angle on.
static double cone_of(const FatLine *line, const Path *part) {
    double widest = 0;
    for (size_t i = 0; part->degree > 1 && i < part->degree; i++) {
        Vec2 leg = vec3_xy(vec3_sub(part->controls[i + 1].point, part->controls[i].point));
        double squared = vec2_dot(leg, leg);
        if (squared <= square(FLAT)) continue;
        if (vec2_dot(leg, line->direction) <= 0) return 1;
        widest = greater(widest, square(vec2_cross(leg, line->direction)) / squared);
    }
    return sqrt(widest);
}

// Where p + x u meets q + y v.
static Vec2 lines_meet(Vec2 p, Vec2 u, Vec2 q, Vec2 v) {
    Vec2 offset = vec2_sub(q, p);
    double cross = vec2_cross(u, v);
    return (Vec2){vec2_cross(offset, v) / cross, vec2_cross(offset, u) / cross};
}

static Vec2 chords_meet(const Path *a, const Path *b) {
    return lines_meet(path_start(a), vec2_sub(path_end(a), path_start(a)), path_start(b),
                      vec2_sub(path_end(b), path_start(b)));
}

// One more step after the parts have met takes the point to rounding.
static bool converge(const Path *a, const Path *b, Vec2 *point) {
    Vec2 at = chords_meet(a, b);
    bool has_met = false;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        at = (Vec2){clamp(at.x, 0, 1), clamp(at.y, 0, 1)};
        Vec2 u, v, p = path_point(a, at.x, &u), q = path_point(b, at.y, &v);
        bool meets = vec2_distance(p, q) <= FLAT;
        if (meets) *point = p;
        if (has_met || vec2_equal(p, q)) return true;
        has_met = meets;
        at = vec2_add(at, lines_meet(p, u, q, v));
    }
    return has_met;
}

// Ends count too, or a crossing at the joint of two parts could be missed by both.
static bool meet_chords(Search *search, const Path *a, const Path *b) {
    Vec2 at = chords_meet(a, b);
    if (at.x >= 0 && at.x <= 1 && at.y >= 0 && at.y <= 1)
        return add_crossing(search, vec2_lerp(path_start(a), path_end(a), at.x));
    Vec3 ends[] = {a->controls[0].point, a->controls[a->degree].point, b->controls[0].point,
                   b->controls[b->degree].point};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const Vec3 *other = i < 2 ? ends + 2 : ends;
        if (segment_distance(other[0], other[1], ends[i]) <= 2 * FLAT)
            return add_crossing(search, vec3_xy(ends[i]));
    }
    return true;
}

// Two parts as graphs over the diagonal, where both are.
typedef struct Graphs {
    MonotoneSegment a, b;
    Vec2 diagonal;
    Interval levels;
    double gaps[GAP_SAMPLES];
} Graphs;

static double gap_at(const Graphs *graphs, double share, Vec2 *point) {
    double level = interval_at(graphs->levels, share);
    *point = segment_at_level(&graphs->a, graphs->diagonal, level, NULL);
    Vec2 other = segment_at_level(&graphs->b, graphs->diagonal, level, NULL);
    return vec2_cross(vec2_direction(graphs->diagonal), vec2_sub(other, *point));
}

static Interval levels_of(const Path *part, Vec2 diagonal) {
    return interval_between(vec2_dot(diagonal, path_start(part)),
                            vec2_dot(diagonal, path_end(part)));
}

// Whether the samples show every crossing: the parts run together, or they are short and the gap
// bends too little to reach 0 unseen.
static bool sample_gaps(Graphs *graphs, bool are_short) {
    double *gaps = graphs->gaps, widest = 0, least = INFINITY, least_step = INFINITY, bend = 0;
    for (int i = 0; i < GAP_SAMPLES; i++) {
        gaps[i] = gap_at(graphs, i / (GAP_SAMPLES - 1.0), &(Vec2){0});
        widest = greater(widest, fabs(gaps[i]));
        least = lesser(least, fabs(gaps[i]));
        if (!are_short && widest > TOGETHER) return false;
        if (i > 0) least_step = lesser(least_step, fabs(gaps[i] - gaps[i - 1]));
        if (i > 1) bend = greater(bend, fabs(gaps[i] - 2 * gaps[i - 1] + gaps[i - 2]));
    }
    return widest <= TOGETHER || ESTIMATE_MARGIN * bend < greater(least, least_step);
}

// By bisection, between sample `index` and the next.
static bool add_change_of_sign(Search *search, const Graphs *graphs, int index) {
    Interval shares = {index / (GAP_SAMPLES - 1.0), (index + 1) / (GAP_SAMPLES - 1.0)};
    Vec2 point;
    for (;;) {
        double middle = interval_at(shares, 0.5), gap = gap_at(graphs, middle, &point);
        if (fabs(gap) <= FLAT || interval_width(shares) <= DBL_EPSILON)
            return add_crossing(search, point);
        *(signs_differ(gap, graphs->gaps[index]) ? &shares.high : &shares.low) = middle;
    }
}

// Fat lines part only once they are thinner than the gap, which takes thousands of halves where
// curves nearly coincide. The gap itself is smooth, and a few samples tell where it changes sign.
static bool settle_by_gaps(Search *search, const Path *a, const Path *b, bool are_short,
                           bool *is_settled) {
    Graphs graphs = {{*a}, {*b}, segment_diagonal(search->a)};
    Interval on_a = levels_of(a, graphs.diagonal), on_b = levels_of(b, graphs.diagonal);
    graphs.levels = (Interval){greater(on_a.low, on_b.low), lesser(on_a.high, on_b.high)};
    *is_settled = vec2_cross(graphs.diagonal, segment_diagonal(search->b)) == 0 &&
                  graphs.levels.low <= graphs.levels.high && sample_gaps(&graphs, are_short);
    for (int i = 0; *is_settled && i < GAP_SAMPLES; i++) {
        bool touches = fabs(graphs.gaps[i]) <= FLAT;
        Vec2 point;
        if (touches && (i == 0 || fabs(graphs.gaps[i - 1]) > FLAT)) {
            gap_at(&graphs, i / (GAP_SAMPLES - 1.0), &point);
            if (!add_crossing(search, point)) return false;
        }
        if (!touches && i + 1 < GAP_SAMPLES && signs_differ(graphs.gaps[i], graphs.gaps[i + 1]) &&
            !add_change_of_sign(search, &graphs, i))
            return false;
    }
    return true;
}

static bool search_parts(Search *search, const Path *a, const Path *b, int halvings) {
    if (!box_overlaps(box_inflate(box_of(a), FLAT), box_of(b))) return true;
    FatLine line_a = fat_line(a), line_b = fat_line(b);
    if (misses(&line_a, b) || misses(&line_b, a)) return true;
    double width_a = interval_width(line_a.across), width_b = interval_width(line_b.across);
    if (greater(width_a, width_b) <= FLAT || halvings == MAX_HALVINGS)
        return meet_chords(search, a, b);

    Vec2 point = {0};
    if (fabs(vec2_cross(line_a.direction, line_b.direction)) >
            cone_of(&line_a, a) + cone_of(&line_b, b) &&
        converge(a, b, &point))
        return add_crossing(search, point);
    bool is_settled = false;
    if (halvings % HALVINGS_PER_SAMPLING == 0 &&
        !settle_by_gaps(search, a, b, halvings > 0, &is_settled))
        return false;
    if (is_settled) return true;

    const Path *wider = width_a > width_b ? a : b, *other = width_a > width_b ? b : a;
    Control left[MAX_ORDER], right[MAX_ORDER];
    controls_split(wider->controls, wider->degree, 1, 0.5, left, right);
    return context_poll(search->ctx) &&
           search_parts(search, &(Path){wider->degree, 1, left}, other, halvings + 1) &&
           search_parts(search, &(Path){wider->degree, 1, right}, other, halvings + 1);
}

// Where two boxes only abut, an end of one segment lies on their common side. Most neighbours in a
// loop are settled so.
static bool only_abut(Box a, Box b, int axis) {
    Interval first = box_range(a, axis), second = box_range(b, axis);
    return first.high <= second.low || second.high <= first.low;
}

static bool search_pair(Context *ctx, void *job, uint32_t first, uint32_t second) {
    Search *search = job;
    (void)ctx;
    search->a = &search->all[first];
    search->b = &search->all[second];
    search->first = search->points->count;
    return only_abut(search->a->box, search->b->box, 0) ||
           only_abut(search->a->box, search->b->box, 1) ||
           search_parts(search, &search->a->path, &search->b->path, 0);
}

// The unit normal of the direction that the longest chords take, either way.
static Vec2 across_most(const MonotoneSegments *segments) {
    Vec2 sum = {0}; // of the chords squared as complex numbers, which doubles their angles
    for (size_t i = 0; i < segments->count; i++) {
        const Path *path = &segments->items[i].path;
        Vec2 chord = vec2_sub(path_end(path), path_start(path));
        sum = vec2_add(sum, (Vec2){square(chord.x) - square(chord.y), 2 * chord.x * chord.y});
    }
    return vec2_from_degrees(degrees_of(sum) / 2 + 90);
}

// The boxes of long parallel segments on a slant all overlap in x and y, so z measures across them.
bool segments_add_crossings(Context *ctx, const MonotoneSegments *segments, Vec2Array *points) {
    Box *boxes = NEW(ctx, Box, segments->count);
    if (!boxes) return false;
    Vec2 across = across_most(segments);
    for (size_t i = 0; i < segments->count; i++) {
        const Path *path = &segments->items[i].path;
        Interval heights = interval_empty();
        for (size_t k = 0; k <= path->degree; k++)
            heights = interval_include(heights, vec2_dot(across, vec3_xy(path->controls[k].point)));
        boxes[i] = segments->items[i].box;
        boxes[i].min.z = heights.low - FLAT;
        boxes[i].max.z = heights.high + FLAT;
    }
    Search search = {ctx, segments->items, .points = points};
    return box_pairs(ctx, boxes, segments->count, search_pair, &search);
}
