// Iterated snapping of outlines, in the manner of Milenkovic's data normalisation ("Verifiable
// implementations of geometric algorithms using finite precision arithmetic", 1988). Each round
// looks at every panel in its own plane, and then makes what it found true of the whole surface.
#include <stdlib.h>

#include "geometry/base/disjoint_sets.h"
#include "geometry/base/parallel.h"
#include "geometry/math/box_pairs.h"
#include "geometry/math/predicates.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/polygon_mesh.h"

#define MAX_ROUNDS 100
#define PANELS_PER_TASK 512

// Points merge from further than hems split, so that the halves of a hem are always shorter.
#define MERGE_REACHES 2

// A point beside the hub of a fan would be passed from spoke to spoke, one in each round. So after
// this many rounds, points on a hem merge with its ends from ever further away.
#define PATIENT_ROUNDS 3
#define MOST_DOUBLINGS 16

typedef struct Merge {
    uint32_t a, b;
} Merge;

typedef struct Split {
    uint64_t edge;
    uint32_t point;
    double along; // from the edge's lower end
} Split;

typedef struct Crossing {
    Hem hems[2];
    Vec3 point;
} Crossing;

typedef struct Findings {
    ARRAY(Merge) merges;
    ARRAY(Split) splits;
    ARRAY(Crossing) crossings;
} Findings;

typedef struct Inspection {
    const Patchwork *work;
    const Hem *hems;
    int axis;
    double pull; // from how far along a hem its ends attract a point
    Findings *findings;
} Inspection;

static Vec2 seen(const Inspection *inspection, uint32_t point) {
    return seen_along(inspection->work->points.items[point], inspection->axis);
}

// Notes whether the point is within reach of the hem's start or of its middle.
static bool inspect_point(Context *ctx, Inspection *inspection, uint32_t point, Hem hem) {
    if (point == hem.from || point == hem.to) return true;
    Vec2 at = seen(inspection, point), from = seen(inspection, hem.from);
    Vec2 offset = vec2_sub(at, from), along = vec2_sub(seen(inspection, hem.to), from);
    double reach = inspection->work->reach, squared = vec2_dot(along, along);
    if (vec2_dot(offset, offset) <= square(MERGE_REACHES * reach))
        return ARRAY_PUSH(ctx, &inspection->findings->merges, (Merge){point, hem.from});
    double progress = vec2_dot(offset, along);
    if (progress <= 0 || progress >= squared ||
        square(vec2_cross(along, offset)) > square(reach) * squared)
        return true;
    uint32_t end = 2 * progress < squared ? hem.from : hem.to;
    if (vec2_distance(at, seen(inspection, end)) <= inspection->pull)
        return ARRAY_PUSH(ctx, &inspection->findings->merges, (Merge){point, end});
    return ARRAY_PUSH(ctx, &inspection->findings->splits,
                      (Split){.edge = edge_key(hem.from, hem.to), .point = point});
}

static bool inspect_crossing(Context *ctx, Inspection *inspection, Hem a, Hem b) {
    if (a.from == b.from || a.from == b.to || a.to == b.from || a.to == b.to) return true;
    Vec2 p = seen(inspection, a.from), q = seen(inspection, a.to);
    Vec2 r = seen(inspection, b.from), s = seen(inspection, b.to);
    double start = orient2d(r, s, p), end = orient2d(r, s, q);
    if (!signs_differ(start, end)) return true;
    double other_start = orient2d(p, q, r), other_end = orient2d(p, q, s);
    if (!signs_differ(other_start, other_end)) return true;
    // An end that is within reach of the other hem makes a split, and so no new point is needed.
    double reach = inspection->work->reach / 2;
    if (lesser(fabs(start), fabs(end)) < reach * vec2_distance(r, s) ||
        lesser(fabs(other_start), fabs(other_end)) < reach * vec2_distance(p, q))
        return true;
    const Vec3 *points = inspection->work->points.items;
    Vec3 point = vec3_lerp(points[a.from], points[a.to], start / (start - end));
    point = pin_to_flat_box(point, box_between(points[b.from], points[b.to]));
    return ARRAY_PUSH(ctx, &inspection->findings->crossings, (Crossing){{a, b}, point});
}

// Every point starts some hem, so it is enough to look at the starts.
static bool inspect_pair(Context *ctx, void *job, uint32_t first, uint32_t second) {
    Inspection *inspection = job;
    Hem a = inspection->hems[first], b = inspection->hems[second];
    return inspect_point(ctx, inspection, a.from, b) && inspect_point(ctx, inspection, b.from, a) &&
           inspect_crossing(ctx, inspection, a, b);
}

static size_t finding_count(const Findings *findings) {
    return findings->merges.count + findings->splits.count + findings->crossings.count;
}

typedef struct Round {
    Patchwork *work;
    double pull;
    Findings *findings; // of each task
    size_t task_count;
    DisjointSets merged;
    ARRAY(Split) splits;   // sorted
    bool *ends_split;      // for each point
    IndexMap first_splits; // by edge
} Round;

static bool inspect_panels(Context *ctx, void *job, size_t begin, size_t end) {
    Round *round = job;
    Patchwork *work = round->work;
    Findings *findings = &round->findings[begin / PANELS_PER_TASK];
    ARRAY(Box) boxes = {0};
    for (Panel *panel = &work->panels.items[begin]; panel < &work->panels.items[end]; panel++) {
        if (panel->is_clean) continue;
        Inspection inspection = {work, &work->hems.items[panel->first], panel->axis, round->pull,
                                 findings};
        if (!ARRAY_RESERVE(ctx, &boxes, panel->count)) return false;
        for (size_t i = 0; i < panel->count; i++) {
            Vec2 a = seen(&inspection, inspection.hems[i].from);
            Vec2 b = seen(&inspection, inspection.hems[i].to);
            Box box = box_between(vec3_from_xy(a), vec3_from_xy(b));
            boxes.items[i] = box_inflate(box, MERGE_REACHES * work->reach);
        }
        size_t before = finding_count(findings);
        if (!box_pairs(ctx, boxes.items, panel->count, inspect_pair, &inspection)) return false;
        panel->is_clean = finding_count(findings) == before;
    }
    return true;
}

static int by_edge_then_along(const void *first, const void *second) {
    const Split *a = first, *b = second;
    if (a->edge != b->edge) return a->edge < b->edge ? -1 : 1;
    return a->along != b->along ? compare_numbers(a->along, b->along)
                                : compare_numbers(a->point, b->point);
}

// Records a split in terms of the merged points.
static bool add_split(Context *ctx, Round *round, uint64_t edge, uint32_t point) {
    uint32_t a = sets_find(round->merged, (uint32_t)(edge >> 32));
    uint32_t b = sets_find(round->merged, (uint32_t)edge);
    point = sets_find(round->merged, point);
    if (a == b || point == a || point == b) return true;
    const Vec3 *points = round->work->points.items;
    Vec3 low = points[a < b ? a : b], high = points[a < b ? b : a];
    double along = vec3_dot(vec3_sub(points[point], low), vec3_sub(high, low));
    round->ends_split[a] = round->ends_split[b] = true;
    return ARRAY_PUSH(ctx, &round->splits, (Split){edge_key(a, b), point, along});
}

static bool add_findings(Context *ctx, Context *scratch, Round *round, const Findings *findings) {
    Vec3Array *points = &round->work->points;
    for (size_t i = 0; i < findings->splits.count; i++) {
        Split split = findings->splits.items[i];
        if (!context_poll(ctx) || !add_split(scratch, round, split.edge, split.point)) return false;
    }
    for (size_t i = 0; i < findings->crossings.count; i++) {
        const Crossing *crossing = &findings->crossings.items[i];
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, points, crossing->point)) return false;
        for (const Hem *hem = crossing->hems; hem < crossing->hems + 2; hem++)
            if (!add_split(scratch, round, edge_key(hem->from, hem->to),
                           (uint32_t)points->count - 1))
                return false;
    }
    return true;
}

static bool gather_findings(Context *ctx, Context *scratch, Round *round) {
    size_t point_count = round->work->points.count;
    for (size_t i = 0; i < round->task_count; i++)
        point_count += round->findings[i].crossings.count;
    round->ends_split = NEW_ZEROED(scratch, bool, point_count);
    if (!round->ends_split || !sets_create(scratch, point_count, &round->merged)) return false;
    for (size_t i = 0; i < round->task_count; i++)
        for (size_t k = 0; k < round->findings[i].merges.count; k++) {
            Merge merge = round->findings[i].merges.items[k];
            sets_join(round->merged, merge.a, merge.b);
        }
    for (size_t i = 0; i < round->task_count; i++)
        if (!add_findings(ctx, scratch, round, &round->findings[i])) return false;

    Split *splits = round->splits.items;
    if (splits) qsort(splits, round->splits.count, sizeof *splits, by_edge_then_along);
    for (size_t i = round->splits.count; splits && i-- > 0;) {
        uint32_t *first = index_map_entry(scratch, &round->first_splits, splits[i].edge);
        if (!first) return false;
        *first = (uint32_t)i;
    }
    return true;
}

static uint32_t first_split(const Round *round, uint32_t a, uint32_t b) {
    if (!round->ends_split[a] || !round->ends_split[b]) return NO_INDEX;
    return index_map_get(&round->first_splits, edge_key(a, b));
}

static bool rewrite_tiles(Context *ctx, Round *round) {
    Patchwork *work = round->work;
    size_t kept = 0;
    for (size_t i = 0; i < work->tiles.count; i++) {
        if (!context_poll(ctx)) return false;
        Tile tile = work->tiles.items[i];
        uint32_t *corners = tile.corners;
        for (int k = 0; k < 3; k++)
            corners[k] = sets_find(round->merged, corners[k]);
        if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
            continue;
        bool is_split = false;
        for (uint32_t k = 0; k < 3; k++)
            is_split |= first_split(round, corners[k], corners[half_edge_next(k)]) != NO_INDEX;
        size_t first = work->hems.count;
        if (!is_split)
            work->tiles.items[kept++] = tile;
        else if (!hems_add_tile(ctx, &work->hems, tile) ||
                 !patchwork_end_panel(ctx, work, first, tile_axis(work->points.items, corners)))
            return false;
    }
    work->tiles.count = kept;
    return true;
}

// Appends what becomes of a hem, and says if that is anything new.
static bool rewrite_hem(Context *ctx, Round *round, Hem hem, bool *changed) {
    HemArray *hems = &round->work->hems;
    uint32_t from = sets_find(round->merged, hem.from), to = sets_find(round->merged, hem.to);
    size_t first = first_split(round, from, to), end = first;
    *changed |= from != hem.from || to != hem.to || first != NO_INDEX;
    const Split *splits = round->splits.items;
    while (end < round->splits.count && splits[end].edge == splits[first].edge)
        end++;
    bool rises = from < to;
    for (size_t i = first; i <= end; i++) {
        uint32_t next = i == end ? to : splits[rises ? i : first + end - 1 - i].point;
        if (next != from && !ARRAY_PUSH(ctx, hems, (Hem){from, next, hem.source})) return false;
        from = next;
    }
    return true;
}

static bool rewrite_panels(Context *ctx, Context *scratch, Round *round) {
    Patchwork *work = round->work;
    const Hem *hems = NEW_COPY(scratch, Hem, work->hems.items, work->hems.count);
    if (!hems) return false;
    size_t panel_count = work->panels.count;
    work->hems.count = work->panels.count = 0;
    for (size_t i = 0; i < panel_count; i++) {
        Panel panel = work->panels.items[i];
        uint32_t first = (uint32_t)work->hems.count;
        bool changed = false;
        for (size_t k = 0; k < panel.count; k++)
            if (!rewrite_hem(ctx, round, hems[panel.first + k], &changed)) return false;
        panel.first = first;
        if (!changed)
            work->panels.items[work->panels.count++] = panel;
        else if (!patchwork_end_panel(ctx, work, first, panel.axis))
            return false;
    }
    return true;
}

static bool snap_once(Context *ctx, Context *scratch, Patchwork *work, int number, bool *is_clean) {
    Round round = {.work = work, .task_count = work->panels.count / PANELS_PER_TASK + 1};
    double pull = ldexp(work->reach, (int)clamp(number - PATIENT_ROUNDS, 0, MOST_DOUBLINGS));
    round.pull = greater(lesser(pull, work->leeway), MERGE_REACHES * work->reach);
    round.findings = NEW_ZEROED(scratch, Findings, round.task_count);
    if (!round.findings ||
        !parallel_ranges(scratch, work->panels.count, PANELS_PER_TASK, inspect_panels, &round))
        return false;
    *is_clean = true;
    for (size_t i = 0; i < round.task_count; i++)
        *is_clean &= finding_count(&round.findings[i]) == 0;
    return *is_clean || (gather_findings(ctx, scratch, &round) && rewrite_tiles(ctx, &round) &&
                         rewrite_panels(ctx, scratch, &round));
}

bool patchwork_snap(Context *ctx, Patchwork *work) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
        Context scratch = context_scratch(ctx);
        bool is_clean = false, ok = snap_once(ctx, &scratch, work, round, &is_clean);
        context_release(&scratch);
        if (!ok || is_clean) return ok;
    }
    return FAIL(ctx, STATUS_NOT_CONVERGED, "edges that nearly coincide could not be told apart");
}
