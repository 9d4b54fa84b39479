// Numbered edges are stitched by the same search as unnumbered ones. Each number just has a reach
// of its own, from the gap that its rims are seen to have.
#include "geometry/brep/stitch/curves.h"

#include <stdlib.h>

#include "geometry/base/parallel.h"

// Rims of one number that are further apart than this share of the model are not the same edge.
#define WIDEST_GAP 0.05

// The gap is only sampled, so the reach is this much wider.
#define GAP_MARGIN 2

// As shares of a rim's length. On a circle, no shift moves all these points along their tangents.
static const double GAP_SAMPLES[] = {0, 0.3, 0.65, 1};

static bool create_rim(Context *ctx, void *job, size_t begin, size_t end) {
    for (RimSeam *seam = (RimSeam *)job + begin; seam < (RimSeam *)job + end; seam++)
        if (!rim_create(ctx, seam->rim.sheet, seam->rim.border, &seam->rim)) return false;
    return true;
}

typedef struct Member {
    uint32_t number;
    RimSeam *seam;
} Member;

typedef struct PartnerSearch {
    const Member *group;
    const Rim *own;
    Vec3 point;
} PartnerSearch;

static bool visit_partner(Context *ctx, void *query, uint32_t item, double *best) {
    const PartnerSearch *search = query;
    const Rim *rim = &search->group[item].seam->rim, *own = search->own;
    if (rim->sheet->face != own->sheet->face || rim->border->trim != own->border->trim) {
        CurvePoint foot = rim_nearest(rim, search->point, path_range(&rim->border->path), *best);
        *best = lesser(*best, foot.distance);
    }
    return context_ok(ctx);
}

// The widest gap from a few points of each rim to another trim; negative if none is within
// `widest`.
static bool measure_gap(Context *ctx, const Member *group, size_t count, double widest,
                        double *gap) {
    Box *boxes = NEW(ctx, Box, count);
    if (!boxes) return false;
    for (size_t i = 0; i < count; i++)
        boxes[i] = group[i].seam->rim.box;
    BoxTree tree;
    if (!box_tree_build(ctx, boxes, count, &tree)) return false;
    *gap = -1;
    for (size_t i = 0; i < COUNT_OF(GAP_SAMPLES) * count; i++) {
        const Rim *rim = &group[i / COUNT_OF(GAP_SAMPLES)].seam->rim;
        double t = rim_parameter_at(rim, rim_length(rim) * GAP_SAMPLES[i % COUNT_OF(GAP_SAMPLES)]),
               nearest = widest;
        PartnerSearch search = {group, rim, rim_point(rim, t)};
        if (!box_tree_nearest(ctx, &tree, search.point, visit_partner, &search, &nearest))
            return false;
        if (nearest < widest) *gap = greater(*gap, nearest);
    }
    return true;
}

typedef struct Groups {
    const Seams *seams;
    ARRAY(Member) members; // by number
    double widest;
} Groups;

// Takes the groups that begin within the range.
static bool set_reaches(Context *ctx, void *job, size_t begin, size_t end) {
    const Groups *groups = job;
    const Member *members = groups->members.items;
    for (size_t first = begin; first < end; first++) {
        if (first > 0 && members[first - 1].number == members[first].number) continue;
        size_t last = first;
        while (last + 1 < groups->members.count &&
               members[last + 1].number == members[first].number)
            last++;
        double gap = 0;
        if (!measure_gap(ctx, members + first, last + 1 - first, groups->widest, &gap))
            return false;
        for (size_t i = first; gap >= 0 && i <= last; i++) {
            members[i].seam->number = members[i].number;
            members[i].seam->reach = greater(groups->seams->tolerance, GAP_MARGIN * gap);
        }
    }
    return true;
}

static int by_number(const void *a, const void *b) {
    const Member *first = a, *second = b;
    if (first->number != second->number) return first->number < second->number ? -1 : 1;
    return (first->seam > second->seam) - (first->seam < second->seam);
}

static bool pair_numbers(Context *ctx, const Seams *seams) {
    Groups groups = {seams};
    Box model = box_empty();
    for (RimSeam *seam = seams->items; seam < seams->items + seams->count; seam++) {
        model = box_union(model, seam->rim.box);
        uint32_t number = seam->rim.border->edge;
        if (number != NO_INDEX && !ARRAY_PUSH(ctx, &groups.members, (Member){number, seam}))
            return false;
    }
    if (groups.members.count == 0) return true;
    groups.widest = WIDEST_GAP * box_diagonal(model);
    qsort(groups.members.items, groups.members.count, sizeof(Member), by_number);
    return parallel_ranges(ctx, groups.members.count, 64, set_reaches, &groups);
}

bool seams_create(Context *ctx, const SheetList *sheets, double tolerance, Seams *seams) {
    ARRAY(RimSeam) all = {0};
    if (!ARRAY_RESERVE(ctx, &all, sheets->count)) return false;
    for (const Sheet *sheet = sheets->items; sheet < sheets->items + sheets->count; sheet++) {
        for (size_t i = 0; i < sheet->region.count; i++) {
            RimSeam seam = {{sheet, &sheet->region.borders[i]}, NO_INDEX, tolerance};
            if (!ARRAY_PUSH(ctx, &all, seam)) return false;
        }
    }
    *seams = (Seams){all.count, all.items, tolerance};
    return parallel_ranges(ctx, all.count, 32, create_rim, all.items) && pair_numbers(ctx, seams);
}
