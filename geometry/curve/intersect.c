// The pairs of parameters at which two curves are within the tolerance form the free space of Alt
// and Godau, "Computing the Frechet distance between two polygonal curves" (1995). Each pair of
// arcs gives its own part of that space. Parts that touch are then joined, so that a contact is
// reported once however many arcs, knots and seams it lies on.
#include "geometry/curve/intersect.h"

#include <stdlib.h>

#include "geometry/base/disjoint_sets.h"
#include "geometry/base/parallel.h"
#include "geometry/curve/arc_tree.h"
#include "geometry/curve/meeting.h"
#include "geometry/math/box_tree.h"

#define ARCS_PER_TASK 64

// Neighbouring arcs whose chords' cosine is above this lead away from each other throughout.
#define ONWARD (-0.1)

// Curves that only touch stay within a gap for about sqrt(gap * size). A stretch must be this many
// times longer to be an overlap.
#define OVERLAP_MARGIN 16

// One curve. A place on it is an arc's index plus a share of it, plus one for each gap before.
typedef struct Operand {
    SimpleArcs arcs;
    ArcBounds bounds;
    double *along; // the length of the chords before each arc, and of them all
    double size;
} Operand;

typedef struct Intersector {
    Operand a, b;
    bool self;
    Vec3 origin;
    Closeness closeness;
    ArcTree tree;        // over b's arcs
    MeetingArray *found; // by each task
    MeetingArray meetings;
    DisjointSets contacts; // of meetings that touch
    DisjointSets chains;   // of stretches that continue one another
} Intersector;

static bool prepare_side(Context *ctx, const Curve *curve, Vec3 origin, Operand *side) {
    if (!curve_arcs(ctx, curve, &side->arcs) ||
        !arc_bounds_create(ctx, &side->arcs, origin, &side->bounds))
        return false;
    size_t count = side->arcs.count;
    side->along = NEW_ZEROED(ctx, double, count + 1);
    if (!side->along) return false;

    Box whole = box_empty();
    for (size_t i = 0; i < count; i++) {
        side->along[i + 1] = side->along[i] + vec3_length(arc_bounds_chord(&side->bounds, i));
        whole = box_union(whole, side->bounds.boxes[i]);
    }
    side->size = box_diagonal(whole);
    return true;
}

static const SimpleArcRun *run_of(const Operand *side, size_t arc) {
    return &side->arcs.runs[side->arcs.items[arc].run];
}

static bool meet_arcs(Context *ctx, const Intersector *job, const Bezier *piece, uint32_t first,
                      uint32_t second, MeetingArray *found) {
    Bezier other;
    simple_arc_piece(&job->b.arcs, second, job->origin, &other);
    if (job->self && second == first + 1 && run_of(&job->a, first) == run_of(&job->a, second) &&
        vec3_dot(vec3_unit(bezier_chord(piece)), vec3_unit(bezier_chord(&other))) > ONWARD)
        return context_poll(ctx);
    size_t known = found->count;
    if (!find_meetings(ctx, piece, &other, job->closeness, found)) return false;
    for (size_t i = known; i < found->count; i++) {
        found->items[i].first = first;
        found->items[i].second = second;
    }
    return true;
}

static bool meet_range(Context *ctx, void *data, size_t begin, size_t end) {
    const Intersector *job = data;
    MeetingArray *found = &job->found[begin / ARCS_PER_TASK];
    SCRATCH(scratch, ctx);
    IndexArray near = {0};
    for (uint32_t first = (uint32_t)begin; first < end; first++) {
        Bezier piece;
        simple_arc_piece(&job->a.arcs, first, job->origin, &piece);
        if (!arc_tree_near(&scratch, &job->tree, &job->a.bounds, first, job->closeness.tolerance,
                           &near))
            return false;
        for (size_t i = 0; i < near.count; i++)
            if ((!job->self || near.items[i] > first) &&
                !meet_arcs(ctx, job, &piece, first, near.items[i], found))
                return false;
    }
    return true;
}

static bool gather_meetings(Context *ctx, Intersector *job) {
    size_t count = job->a.arcs.count;
    size_t task_count = (count + ARCS_PER_TASK - 1) / ARCS_PER_TASK;
    SCRATCH(scratch, ctx);
    job->found = NEW_ZEROED(&scratch, MeetingArray, task_count);
    bool ok = job->found && arc_tree_build(&scratch, &job->b.bounds, &job->tree) &&
              parallel_ranges(&scratch, count, ARCS_PER_TASK, meet_range, job);
    for (size_t i = 0; ok && i < task_count; i++)
        for (size_t j = 0; ok && j < job->found[i].count; j++)
            ok = context_poll(ctx) && ARRAY_PUSH(ctx, &job->meetings, job->found[i].items[j]);
    return ok;
}

static double place_of(const Operand *side, size_t arc, double share) {
    return (double)(arc + side->arcs.items[arc].run) + share;
}

// Widened by the tolerance, so that two reckonings of one point are sure to touch.
static Interval reach_on(const Operand *side, size_t arc, Interval shares, double tolerance) {
    double margin = lesser(tolerance / (side->along[arc + 1] - side->along[arc]), 0.25);
    return (Interval){place_of(side, arc, shares.low - margin),
                      place_of(side, arc, shares.high + margin)};
}

static Box reach_of(const Intersector *job, const Meeting *meeting) {
    Vec2 low = meeting->low, high = meeting->high;
    double tolerance = job->closeness.tolerance;
    Interval x = reach_on(&job->a, meeting->first, (Interval){low.x, high.x}, tolerance);
    Interval y = reach_on(&job->b, meeting->second, (Interval){low.y, high.y}, tolerance);
    return (Box){{x.low, y.low, 0}, {x.high, y.high, 0}};
}

// What takes a reach at the seam of a closed run to the seam's other side; 0 for any other.
static double seam_shift(const Operand *side, size_t arc, Interval reach) {
    const SimpleArcRun *run = run_of(side, arc);
    double start = place_of(side, run->first, 0), period = (double)run->count;
    if (!run->closed) return 0;
    return reach.low <= start ? period : reach.high >= start + period ? -period : 0;
}

static Box transposed(Box box) {
    return (Box){{box.min.y, box.min.x, 0}, {box.max.y, box.max.x, 0}};
}

static void join_over_seams(Intersector *job, const BoxTree *tree, uint32_t index, Box reach) {
    const Meeting *meeting = &job->meetings.items[index];
    double x = seam_shift(&job->a, meeting->first, (Interval){reach.min.x, reach.max.x});
    double y = seam_shift(&job->b, meeting->second, (Interval){reach.min.y, reach.max.y});
    Vec3 shifts[] = {{x, 0, 0}, {0, y, 0}, {x, y, 0}};
    for (size_t i = 0; i < COUNT_OF(shifts) && (x != 0 || y != 0); i++) {
        Box moved = {vec3_add(reach.min, shifts[i]), vec3_add(reach.max, shifts[i])};
        if (job->self && moved.min.x > moved.min.y) moved = transposed(moved);
        for (uint32_t cursor = 0, other; box_tree_next(tree, moved, &cursor, &other);)
            sets_join(job->contacts, index, other);
    }
}

static bool join_meetings(Context *ctx, Intersector *job) {
    const Meeting *meetings = job->meetings.items;
    size_t count = job->meetings.count;
    Box *reaches = NEW(ctx, Box, count);
    if (!reaches || !sets_create(ctx, count, &job->contacts) ||
        !sets_create(ctx, count, &job->chains))
        return false;
    for (size_t i = 0; i < count; i++)
        reaches[i] = reach_of(job, &meetings[i]);
    BoxTree tree;
    if (!box_tree_build(ctx, reaches, count, &tree)) return false;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t cursor = 0, other; box_tree_next(&tree, reaches[i], &cursor, &other);) {
            if (!context_poll(ctx)) return false;
            sets_join(job->contacts, i, other);
            if (meetings[i].direction && meetings[i].direction == meetings[other].direction)
                sets_join(job->chains, i, other);
        }
        join_over_seams(job, &tree, i, reaches[i]);
    }
    return true;
}

static double length_to(const Operand *side, size_t arc, double share) {
    return lerp(side->along[arc], side->along[arc + 1], share);
}

// Whether a curve meets itself here only because the two places are neighbours along it.
static bool is_trivial(const Intersector *job, const Meeting *meeting) {
    const Operand *side = &job->a;
    size_t first = meeting->first, second = meeting->second;
    if (!job->self || run_of(side, first) != run_of(side, second)) return false;
    const SimpleArcRun *run = run_of(side, first);
    double between =
        length_to(side, second, meeting->low.y) - length_to(side, first, meeting->high.x);
    double around =
        length_to(side, first, meeting->low.x) - side->along[run->first] +
        (side->along[run->first + run->count] - length_to(side, second, meeting->high.y));
    return lesser(between, run->closed ? around : between) <= 2 * job->closeness.tolerance;
}

// What is known of a contact and of a chain, each kept at the index of its lowest meeting.
typedef struct Summary {
    uint32_t nearest;
    bool trivial, has_overlap;
    uint32_t first, last; // the chain's, along the first curve
    double length, widest_gap;
} Summary;

static void summarise(const Intersector *job, uint32_t index, Summary *summaries) {
    const Meeting *all = job->meetings.items, *meeting = &all[index];
    summaries[index] = (Summary){index, .first = index, .last = index};
    Summary *contact = &summaries[sets_find(job->contacts, index)];
    contact->trivial = contact->trivial || is_trivial(job, meeting);
    if (pairing_is_better(meeting->nearest, all[contact->nearest].nearest, job->closeness.rounding))
        contact->nearest = index;

    Summary *chain = &summaries[sets_find(job->chains, index)];
    const Meeting *first = &all[chain->first], *last = &all[chain->last];
    if (meeting->first + meeting->from.x < first->first + first->from.x) chain->first = index;
    if (meeting->first + meeting->to.x > last->first + last->to.x) chain->last = index;
    chain->length += meeting->length;
    chain->widest_gap = greater(chain->widest_gap, meeting->widest_gap);
}

static bool is_overlap(const Intersector *job, const Summary *chain, const Summary *contact) {
    int direction = job->meetings.items[chain->first].direction;
    double size = lesser(job->a.size, job->b.size);
    double touch = sqrt(greater(chain->widest_gap, DBL_EPSILON * size) * size);
    return direction != 0 && !(contact->trivial && direction > 0) &&
           chain->length > 2 * job->closeness.tolerance &&
           chain->length > lesser(OVERLAP_MARGIN * touch, size / 2);
}

static CurveCrossing crossing_at(const Intersector *job, const Meeting *meeting, Vec2 at) {
    double ta = simple_arc_parameter(&job->a.arcs, meeting->first, at.x);
    double tb = simple_arc_parameter(&job->b.arcs, meeting->second, at.y);
    return (CurveCrossing){ta, tb, curve_point(&job->a.arcs.curve, ta)};
}

static CurveOverlap overlap_of(const Intersector *job, const Summary *chain) {
    const Meeting *first = &job->meetings.items[chain->first];
    const Meeting *last = &job->meetings.items[chain->last];
    CurveCrossing from = crossing_at(job, first, first->from),
                  to = crossing_at(job, last, last->to);
    return (CurveOverlap){{from.ta, to.ta}, {from.tb, to.tb}};
}

static int by_crossing(const void *a, const void *b) {
    const CurveCrossing *p = a, *q = b;
    return p->ta != q->ta ? compare_numbers(p->ta, q->ta) : compare_numbers(p->tb, q->tb);
}

static int by_overlap(const void *a, const void *b) {
    const CurveOverlap *p = a, *q = b;
    return by_crossing(&(CurveCrossing){p->ta[0], p->tb[0]}, &(CurveCrossing){q->ta[0], q->tb[0]});
}

static bool list_contacts(Context *ctx, const Intersector *job, Summary *summaries,
                          CurveContacts *contacts) {
    const Meeting *meetings = job->meetings.items;
    ARRAY(CurveOverlap) overlaps = {0};
    ARRAY(CurveCrossing) crossings = {0};
    for (uint32_t i = 0; i < job->meetings.count; i++)
        summarise(job, i, summaries);
    for (uint32_t i = 0; i < job->meetings.count; i++) {
        Summary *contact = &summaries[sets_find(job->contacts, i)];
        if (sets_find(job->chains, i) != i || !is_overlap(job, &summaries[i], contact)) continue;
        contact->has_overlap = true;
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &overlaps, overlap_of(job, &summaries[i])))
            return false;
    }
    for (uint32_t i = 0; i < job->meetings.count; i++) {
        if (sets_find(job->contacts, i) != i || summaries[i].trivial || summaries[i].has_overlap)
            continue;
        const Meeting *nearest = &meetings[summaries[i].nearest];
        if (!context_poll(ctx) ||
            !ARRAY_PUSH(ctx, &crossings, crossing_at(job, nearest, nearest->nearest.at)))
            return false;
    }
    if (crossings.count > 1)
        qsort(crossings.items, crossings.count, sizeof *crossings.items, by_crossing);
    if (overlaps.count > 1)
        qsort(overlaps.items, overlaps.count, sizeof *overlaps.items, by_overlap);
    *contacts = (CurveContacts){crossings.items, crossings.count, overlaps.items, overlaps.count};
    return context_allow_points(ctx, (double)crossings.count);
}

static bool find_all(Context *ctx, const Curve *a, const Curve *b, Intersector *job) {
    if (!prepare_side(ctx, a, job->origin, &job->a)) return false;
    job->b = job->a;
    return (!b || prepare_side(ctx, b, job->origin, &job->b)) && gather_meetings(ctx, job) &&
           join_meetings(ctx, job);
}

bool curve_intersect(Context *ctx, const Curve *a, const Curve *b, double tolerance,
                     CurveContacts *contacts) {
    Box box = box_intersection(box_inflate(curve_control_box(a), tolerance),
                               curve_control_box(b ? b : a));
    *contacts = (CurveContacts){0};
    if (box_is_empty(box)) return true;
    double magnitude = box_magnitude(box_union(curve_control_box(a), curve_control_box(b ? b : a)));
    if (tolerance < rounding_at(magnitude))
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "a tolerance of %g is lost in rounding at coordinates as large as %g",
                    tolerance, magnitude);

    SCRATCH(scratch, ctx);
    Intersector job = {.self = !b, .origin = box_center(box)};
    job.closeness = (Closeness){tolerance, lesser(rounding_at(magnitude), tolerance / 4)};
    Summary *summaries = NULL;
    return find_all(&scratch, a, b, &job) &&
           (summaries = NEW(&scratch, Summary, job.meetings.count)) &&
           list_contacts(ctx, &job, summaries, contacts);
}
