// Uses that have the same ends and take the same way are the sides of one edge.
#include "geometry/brep/stitch/match.h"

#include <stdlib.h>

#include "geometry/base/buckets.h"
#include "geometry/math/box_pairs.h"
#include "geometry/mesh/half_edge.h"

// Sides of one number are one edge unless they part by this share of their length.
#define PARTING 0.1

// Unnumbered sides that agree where they are compared may waver by this many snaps in between.
#define WAVERING 3

static uint64_t ends_key(const EdgeUse *use) {
    return edge_key(use->from, use->to);
}

static int by_ends(const void *a, const void *b) {
    const EdgeUse *first = a, *second = b;
    if (ends_key(first) != ends_key(second)) return ends_key(first) < ends_key(second) ? -1 : 1;
    if (first->curve->number != second->curve->number)
        return first->curve->number < second->curve->number ? -1 : 1;
    return first->order < second->order ? -1 : 1;
}

// Catches a notch that lies between the few points at which sides are compared closely.
static bool stays_near(const EdgeUse *a, const EdgeUse *b, double snap) {
    const CurveOnSurface *lifted = a->side.lifted, *other = b->side.lifted;
    for (const CurveSample *at = lifted->samples; at < lifted->samples + lifted->count; at++) {
        if (at->t <= a->side.start || at->t >= a->side.end) continue;
        double share = interval_share(a->lengths, at->length);
        CurvePoint foot = {.distance = INFINITY};
        for (int backward = 0; backward < 2 && foot.distance > snap; backward++) {
            double guess = curve_on_surface_parameter_at(
                other, interval_at(b->lengths, backward ? 1 - share : share));
            foot = curve_on_surface_descend(other, at->point, guess, coedge_range(&b->side));
        }
        if (foot.distance > snap &&
            curve_on_surface_nearest(other, at->point, coedge_range(&b->side), snap).distance >
                snap)
            return false;
    }
    return true;
}

static bool is_whole(const EdgeUse *use) {
    return use->side.start == 0 &&
           use->side.end == path_range(&use->side.lifted->border->path).high;
}

static bool are_twins(const EdgeUse *a, const EdgeUse *b) {
    return a->curve->has_twin && a->curve->number == b->curve->number && is_whole(a) && is_whole(b);
}

static bool take_same_way(const StitchCurves *curves, const EdgeUse *a, const EdgeUse *b) {
    // Uneven shares, so that no symmetry of the shapes can fool them all.
    static const double SHARES[] = {0.47, 0.11, 0.29, 0.68, 0.87};
    double snap = curves_snap(curves, a->curve, b->curve);
    if (snap < 0 || a->is_point || b->is_point) return false;
    if (are_twins(a, b)) return true;
    double length_a = interval_width(a->lengths), length_b = interval_width(b->lengths);
    if (lesser(length_a, length_b) < greater(length_a, length_b) / 2 - POINT_LENGTH * snap)
        return false;
    bool numbered = a->curve->number != NO_INDEX && b->curve->number != NO_INDEX;
    if (numbered) snap = greater(snap, PARTING * length_a);
    for (size_t i = 0; i < (numbered ? 1 : COUNT_OF(SHARES)); i++) {
        CurvePoint foot = curve_on_surface_nearest(b->side.lifted, point_along(a, SHARES[i]),
                                                   coedge_range(&b->side), snap);
        // Next to a vertex the sides may be as far apart as its corners.
        bool at_end = foot.t == b->side.start || foot.t == b->side.end;
        if (foot.distance > (at_end ? 2 * snap : snap)) return false;
    }
    return numbered || (stays_near(a, b, WAVERING * snap) && stays_near(b, a, WAVERING * snap));
}

typedef struct Matcher {
    const StitchCurves *curves;
    const EdgeUse *uses; // those between one pair of vertices, by number
    size_t count;
    DisjointSets edges;
    IndexArray owners; // of the boxes that match_many compares
} Matcher;

static void match_pair(const Matcher *matcher, const EdgeUse *a, const EdgeUse *b) {
    uint32_t first = (uint32_t)a->order, second = (uint32_t)b->order;
    if (sets_find(matcher->edges, first) != sets_find(matcher->edges, second) &&
        take_same_way(matcher->curves, a, b))
        sets_join(matcher->edges, first, second);
}

// Numbered uses come first, and need be compared only within their number.
static bool match_all_pairs(Context *ctx, const Matcher *matcher) {
    const EdgeUse *uses = matcher->uses, *numbered = uses;
    for (const EdgeUse *b = uses; b < uses + matcher->count; b++) {
        if (b->curve->number != numbered->curve->number) numbered = b;
        for (const EdgeUse *a = b->curve->number == NO_INDEX ? uses : numbered;
             a < b && !b->is_point; a++) {
            if (!context_poll(ctx)) return false;
            match_pair(matcher, a, b);
        }
    }
    return true;
}

typedef ARRAY(Box) BoxArray;

static bool is_above(Plane plane, const CurveOnSurface *lifted, double t) {
    return plane_height(plane, curve_on_surface_point(lifted, t)) > 0;
}

// Adds a box around each place where a use passes through a plane.
static bool add_passages(Context *ctx, const EdgeUse *use, Plane plane, BoxArray *boxes) {
    const CurveOnSurface *lifted = use->side.lifted;
    for (size_t i = 1; i < lifted->count; i++) {
        Interval t = {greater(lifted->samples[i - 1].t, use->side.start),
                      lesser(lifted->samples[i].t, use->side.end)};
        if (t.low >= t.high) continue;
        bool starts_above = is_above(plane, lifted, t.low);
        if (starts_above == is_above(plane, lifted, t.high)) continue;
        for (int halving = 0; halving < DBL_MANT_DIG; halving++) {
            double middle = interval_at(t, 0.5);
            *(is_above(plane, lifted, middle) == starts_above ? &t.low : &t.high) = middle;
        }
        Box box =
            box_around(curve_on_surface_point(lifted, t.low), ESTIMATE_MARGIN * use->curve->snap);
        if (!ARRAY_PUSH(ctx, boxes, box)) return false;
    }
    return context_poll(ctx);
}

static bool visit_passages(Context *ctx, void *job, uint32_t first, uint32_t second) {
    const Matcher *matcher = job;
    match_pair(matcher, &matcher->uses[matcher->owners.items[first]],
               &matcher->uses[matcher->owners.items[second]]);
    return context_poll(ctx);
}

// Many uses between two vertices, like the meridians of a globe, are told apart by where they pass
// the plane halfway.
static bool match_many(Context *ctx, Matcher matcher, Vec3 from, Vec3 to) {
    SCRATCH(scratch, ctx);
    Plane halfway = plane_through(vec3_lerp(from, to, 0.5), vec3_unit(vec3_sub(to, from)));
    BoxArray boxes = {0};
    for (uint32_t i = 0; i < matcher.count; i++) {
        if (!add_passages(&scratch, &matcher.uses[i], halfway, &boxes)) return false;
        while (matcher.owners.count < boxes.count)
            if (!ARRAY_PUSH(&scratch, &matcher.owners, i)) return false;
    }
    return box_pairs(&scratch, boxes.items, boxes.count, visit_passages, &matcher);
}

// Sorts by the lower vertex in linear time, which leaves only a few to be compared at once.
static bool sort_by_ends(Context *ctx, const EdgeUse *uses, size_t count, size_t vertex_count,
                         EdgeUse *sorted) {
    uint32_t *lowers = NEW(ctx, uint32_t, count);
    for (size_t i = 0; lowers && i < count; i++)
        lowers[i] = (uint32_t)size_min(uses[i].from, uses[i].to);
    Buckets buckets;
    if (!lowers || !buckets_create(ctx, lowers, count, vertex_count, &buckets)) return false;
    for (size_t i = 0; i < count; i++)
        sorted[i] = uses[buckets.items[i]];
    for (size_t i = 0; i < vertex_count; i++)
        if (bucket_size(buckets, i) > 1)
            qsort(sorted + buckets.starts[i], bucket_size(buckets, i), sizeof *sorted, by_ends);
    return true;
}

uint32_t *match_uses(Context *ctx, const StitchCurves *curves, const Vertices *vertices,
                     const EdgeUse *uses, size_t count) {
    SCRATCH(scratch, ctx);
    EdgeUse *sorted = NEW(&scratch, EdgeUse, count);
    Matcher matcher = {curves, sorted};
    if (!sorted || !sets_create(&scratch, count, &matcher.edges) ||
        !sort_by_ends(&scratch, uses, count, 2 * curves->count, sorted))
        return NULL;
    for (; matcher.uses < sorted + count; matcher.uses += matcher.count) {
        const EdgeUse *first = matcher.uses, *end = first;
        while (end < sorted + count && ends_key(end) == ends_key(first))
            end++;
        matcher.count = (size_t)(end - first);
        Vec3 from = box_center(vertices->extents[first->from]),
             to = box_center(vertices->extents[first->to]);
        bool is_many = matcher.count > FEW_CURVES && end[-1].curve->number == NO_INDEX &&
                       vec3_distance(from, to) > SIGNIFICANCE * curves->tolerance;
        if (!(is_many ? match_many(ctx, matcher, from, to) : match_all_pairs(ctx, &matcher)))
            return NULL;
    }
    uint32_t *edges = NEW(ctx, uint32_t, count);
    for (uint32_t i = 0; edges && i < count; i++)
        edges[i] = sets_find(matcher.edges, i);
    return edges;
}
