// Numbered edges are stitched by the same search as unnumbered ones. Each number just has a snap
// of its own, from the gap that its lifted curves are seen to have.
#include "geometry/brep/stitch/curves.h"

#include <stdlib.h>

#include "geometry/base/buckets.h"
#include "geometry/base/index_map.h"
#include "geometry/base/parallel.h"

// Lifted curves of one number that are further apart than this share of the model are not the same
// edge.
#define WIDEST_GAP 0.05

// The gap is only sampled, so the snap is this much wider.
#define GAP_MARGIN 2

// An edge shorter than the tolerance is kept if its sides agree to this share of its length, so
// that a thin face keeps its width. Below SHORTEST of the tolerance, floats could not hold that.
#define AGREEMENT (1.0 / 16)
#define SHORTEST (1.0 / 16)

// As shares of a lifted curve's length. On a circle, no shift moves all these points along their
// tangents.
static const double GAP_SAMPLES[] = {0, 0.3, 0.65, 1};

static bool create_lifted(Context *ctx, void *job, size_t begin, size_t end) {
    for (StitchCurve *curve = (StitchCurve *)job + begin; curve < (StitchCurve *)job + end; curve++)
        if (!curve_on_surface_create(ctx, curve->lifted.smooth, curve->lifted.border,
                                     &curve->lifted))
            return false;
    return true;
}

typedef struct Member {
    uint32_t number;
    StitchCurve *curve;
} Member;

typedef struct PartnerSearch {
    const Member *group;
    const CurveOnSurface *own;
    Vec3 point;
} PartnerSearch;

static bool is_same_trim(const CurveOnSurface *a, const CurveOnSurface *b) {
    return a->smooth->source == b->smooth->source && a->border->trim == b->border->trim;
}

static bool visit_partner(Context *ctx, void *query, uint32_t item, double *best) {
    const PartnerSearch *search = query;
    const CurveOnSurface *lifted = &search->group[item].curve->lifted;
    if (!is_same_trim(lifted, search->own)) {
        CurvePoint foot = curve_on_surface_nearest(lifted, search->point,
                                                   path_range(&lifted->border->path), *best);
        *best = lesser(*best, foot.distance);
    }
    return context_ok(ctx);
}

static Vec3 point_at_share(const CurveOnSurface *lifted, double share, double *t) {
    *t = curve_on_surface_parameter_at(lifted, curve_on_surface_length(lifted) * share);
    return curve_on_surface_point(lifted, *t);
}

// The widest gap from a few points of each lifted curve to another trim; negative if none is within
// `widest`.
static bool measure_gap(Context *ctx, const Member *group, size_t count, double widest,
                        double *gap) {
    Box *boxes = NEW(ctx, Box, count);
    if (!boxes) return false;
    for (size_t i = 0; i < count; i++)
        boxes[i] = group[i].curve->lifted.box;
    BoxTree tree;
    if (!box_tree_build(ctx, boxes, count, &tree)) return false;
    *gap = -1;
    for (size_t i = 0; i < COUNT_OF(GAP_SAMPLES) * count; i++) {
        const CurveOnSurface *lifted = &group[i / COUNT_OF(GAP_SAMPLES)].curve->lifted;
        double t = 0, nearest = widest;
        PartnerSearch search = {group, lifted,
                                point_at_share(lifted, GAP_SAMPLES[i % COUNT_OF(GAP_SAMPLES)], &t)};
        if (!box_tree_nearest(ctx, &tree, search.point, visit_partner, &search, &nearest))
            return false;
        if (nearest < widest) *gap = greater(*gap, nearest);
    }
    return true;
}

static bool runs_along(const CurveOnSurface *a, const CurveOnSurface *b, bool backward,
                       double gap) {
    Vec3 ends[] = {b->samples->point, b->samples[b->count - 1].point};
    if (vec3_distance(a->samples->point, ends[backward]) > gap ||
        vec3_distance(a->samples[a->count - 1].point, ends[!backward]) > gap)
        return false;
    if (image_is_segment(&a->image) && image_is_segment(&b->image)) return true;
    for (size_t i = 1; i + 1 < COUNT_OF(GAP_SAMPLES); i++) {
        double share = GAP_SAMPLES[i], t = 0;
        Vec3 point = point_at_share(a, share, &t);
        if (vec3_distance(point, point_at_share(b, backward ? 1 - share : share, &t)) > gap &&
            curve_on_surface_descend(b, point, t, path_range(&b->border->path)).distance > gap)
            return false;
    }
    return true;
}

static bool agree(const CurveOnSurface *a, const CurveOnSurface *b, double gap) {
    return !is_same_trim(a, b) && (runs_along(a, b, true, gap) || runs_along(a, b, false, gap));
}

// Most edges have two sides that agree from end to end, which needs no search to see.
static bool pair_twins(StitchCurve *a, StitchCurve *b, double tolerance) {
    if (!agree(&a->lifted, &b->lifted, tolerance / GAP_MARGIN)) return false;
    double length = curve_on_surface_length(&a->lifted);
    a->has_twin = b->has_twin = true;
    a->keeps_length = b->keeps_length = length > SHORTEST * tolerance &&
                                        length <= ESTIMATE_MARGIN * tolerance &&
                                        agree(&a->lifted, &b->lifted, AGREEMENT * length);
    return true;
}

typedef struct Groups {
    const StitchCurves *curves;
    ARRAY(Member) members; // by number
    double widest;
} Groups;

// Takes the groups that begin within the range.
static bool set_snaps(Context *ctx, void *job, size_t begin, size_t end) {
    const Groups *groups = job;
    const Member *members = groups->members.items;
    for (size_t first = begin; first < end; first++) {
        if (first > 0 && members[first - 1].number == members[first].number) continue;
        size_t last = first;
        while (last + 1 < groups->members.count &&
               members[last + 1].number == members[first].number)
            last++;
        double gap = 0;
        bool are_twins = last == first + 1 && pair_twins(members[first].curve, members[last].curve,
                                                         groups->curves->tolerance);
        if (!are_twins &&
            !measure_gap(ctx, members + first, last + 1 - first, groups->widest, &gap))
            return false;
        for (size_t i = first; gap >= 0 && i <= last; i++) {
            members[i].curve->number = members[i].number;
            if (last - first < FEW_CURVES)
                members[i].curve->partner =
                    (uint32_t)(members[i < last ? i + 1 : first].curve - groups->curves->items);
            members[i].curve->snap = greater(groups->curves->tolerance, GAP_MARGIN * gap);
        }
    }
    return true;
}

// Members of one number come together, in the order of their curves.
static bool list_members(Context *ctx, Groups *groups) {
    SCRATCH(scratch, ctx);
    const StitchCurves *curves = groups->curves;
    uint32_t *firsts = NEW(&scratch, uint32_t, curves->count);
    IndexMap seen = {0};
    if (!firsts || !index_map_reserve(&scratch, &seen, curves->count)) return false;
    for (uint32_t i = 0; i < curves->count; i++) {
        uint32_t number = curves->items[i].lifted.border->edge;
        uint32_t *first = index_map_entry(&scratch, &seen, number);
        if (!first) return false;
        if (*first == NO_INDEX && number != NO_INDEX) *first = i;
        firsts[i] = *first;
    }
    Buckets buckets;
    if (!buckets_create(&scratch, firsts, curves->count, curves->count, &buckets) ||
        !ARRAY_RESERVE(ctx, &groups->members, curves->count))
        return false;
    for (uint32_t i = 0; i < buckets.starts[curves->count]; i++) {
        StitchCurve *curve = &curves->items[buckets.items[i]];
        groups->members.items[groups->members.count++] =
            (Member){curve->lifted.border->edge, curve};
    }
    return true;
}

static bool pair_numbers(Context *ctx, const StitchCurves *curves) {
    Box model = box_empty();
    for (size_t i = 0; i < curves->count; i++)
        model = box_union(model, curves->items[i].lifted.box);
    Groups groups = {curves, .widest = WIDEST_GAP * box_diagonal(model)};
    return list_members(ctx, &groups) &&
           parallel_ranges(ctx, groups.members.count, 256, set_snaps, &groups);
}

bool curves_create(Context *ctx, const SmoothFaceList *smooth_faces, double tolerance,
                   StitchCurves *curves) {
    ARRAY(StitchCurve) all = {0};
    size_t count = 0;
    for (size_t i = 0; i < smooth_faces->count; i++)
        count += smooth_faces->items[i].region.count;
    if (!ARRAY_RESERVE(ctx, &all, count)) return false;
    for (const SmoothFace *smooth = smooth_faces->items;
         smooth < smooth_faces->items + smooth_faces->count; smooth++) {
        for (size_t i = 0; i < smooth->region.count; i++) {
            StitchCurve curve = {
                {smooth, &smooth->region.borders[i]}, NO_INDEX, tolerance, NO_INDEX};
            if (!ARRAY_PUSH(ctx, &all, curve)) return false;
        }
    }
    *curves = (StitchCurves){all.count, all.items, tolerance};
    return parallel_ranges(ctx, all.count, 32, create_lifted, all.items) &&
           pair_numbers(ctx, curves);
}
