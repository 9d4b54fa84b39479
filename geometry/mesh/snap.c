// Iterated snapping of outlines, in the manner of Milenkovic's data normalisation ("Verifiable
// implementations of geometric algorithms using finite precision arithmetic", 1988). Each round
// looks at every polygon in its own plane, and then makes what it found true of the whole surface.
#include <stdlib.h>

#include "geometry/base/disjoint_sets.h"
#include "geometry/base/parallel.h"
#include "geometry/math/box_pairs.h"
#include "geometry/math/predicates.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/polygon_mesh.h"

#define MAX_ROUNDS 100 // only snapping that goes round in circles gets so far
#define POLYGONS_PER_TASK 512

// Points merge from further than edges split, so that the halves of an edge are always shorter.
#define MERGE_REACHES 2

// A point beside the hub of a fan would be passed from spoke to spoke, one in each round. So after
// this many rounds, points on an edge merge with its ends from ever further away.
#define PATIENT_ROUNDS 3
#define MOST_DOUBLINGS 16

typedef struct Merge {
    uint32_t a, b;
} Merge;

typedef struct Split {
    uint64_t key;
    uint32_t point;
    double along; // from the edge's lower end
} Split;

typedef struct Crossing {
    DirectedEdge edges[2];
    Vec3 point;
} Crossing;

typedef struct Findings {
    ARRAY(Merge) merges;
    ARRAY(Split) splits;
    ARRAY(Crossing) crossings;
} Findings;

typedef struct Inspection {
    const PolygonMesh *polygon_mesh;
    const DirectedEdge *edges;
    int axis;
    double pull; // from how far along an edge its ends attract a point
    Findings *findings;
} Inspection;

static Vec2 seen(const Inspection *inspection, uint32_t point) {
    return seen_along(inspection->polygon_mesh->points.items[point], inspection->axis);
}

// Notes whether the point is within reach of the edge's start or of its middle.
static bool inspect_point(Context *ctx, Inspection *inspection, uint32_t point, DirectedEdge edge) {
    if (point == edge.from || point == edge.to) return true;
    Vec2 at = seen(inspection, point), from = seen(inspection, edge.from);
    Vec2 offset = vec2_sub(at, from), along = vec2_sub(seen(inspection, edge.to), from);
    double snap = inspection->polygon_mesh->snap, squared = vec2_dot(along, along);
    if (vec2_dot(offset, offset) <= square(MERGE_REACHES * snap))
        return ARRAY_PUSH(ctx, &inspection->findings->merges, (Merge){point, edge.from});
    double progress = vec2_dot(offset, along);
    if (progress <= 0 || progress >= squared ||
        square(vec2_cross(along, offset)) > square(snap) * squared)
        return true;
    uint32_t end = 2 * progress < squared ? edge.from : edge.to;
    if (vec2_distance(at, seen(inspection, end)) <= inspection->pull)
        return ARRAY_PUSH(ctx, &inspection->findings->merges, (Merge){point, end});
    return ARRAY_PUSH(ctx, &inspection->findings->splits,
                      (Split){.key = edge_key(edge.from, edge.to), .point = point});
}

static bool inspect_crossing(Context *ctx, Inspection *inspection, DirectedEdge a, DirectedEdge b) {
    if (a.from == b.from || a.from == b.to || a.to == b.from || a.to == b.to) return true;
    Vec2 p = seen(inspection, a.from), q = seen(inspection, a.to);
    Vec2 r = seen(inspection, b.from), s = seen(inspection, b.to);
    double start = orient2d(r, s, p), end = orient2d(r, s, q);
    if (!signs_differ(start, end)) return true;
    double other_start = orient2d(p, q, r), other_end = orient2d(p, q, s);
    if (!signs_differ(other_start, other_end)) return true;
    // An end that is within reach of the other edge makes a split, and so no new point is needed.
    double snap = inspection->polygon_mesh->snap / 2;
    if (lesser(fabs(start), fabs(end)) < snap * vec2_distance(r, s) ||
        lesser(fabs(other_start), fabs(other_end)) < snap * vec2_distance(p, q))
        return true;
    const Vec3 *points = inspection->polygon_mesh->points.items;
    Vec3 point = vec3_lerp(points[a.from], points[a.to], start / (start - end));
    point = pin_to_flat_box(point, box_between(points[b.from], points[b.to]));
    return ARRAY_PUSH(ctx, &inspection->findings->crossings, (Crossing){{a, b}, point});
}

// Every point starts some edge, so it is enough to look at the starts.
static bool inspect_pair(Context *ctx, void *job, uint32_t first, uint32_t second) {
    Inspection *inspection = job;
    DirectedEdge a = inspection->edges[first], b = inspection->edges[second];
    return inspect_point(ctx, inspection, a.from, b) && inspect_point(ctx, inspection, b.from, a) &&
           inspect_crossing(ctx, inspection, a, b);
}

static size_t finding_count(const Findings *findings) {
    return findings->merges.count + findings->splits.count + findings->crossings.count;
}

typedef struct Round {
    PolygonMesh *polygon_mesh;
    double pull;
    Findings *findings; // of each task
    size_t task_count;
    DisjointSets merged;
    ARRAY(Split) splits;   // sorted
    bool *ends_split;      // for each point
    IndexMap first_splits; // by edge
} Round;

static bool inspect_polygons(Context *ctx, void *job, size_t begin, size_t end) {
    Round *round = job;
    PolygonMesh *polygon_mesh = round->polygon_mesh;
    Findings *findings = &round->findings[begin / POLYGONS_PER_TASK];
    ARRAY(Box) boxes = {0};
    for (PlanarPolygon *polygon = &polygon_mesh->polygons.items[begin];
         polygon < &polygon_mesh->polygons.items[end]; polygon++) {
        if (polygon->is_clean) continue;
        Inspection inspection = {polygon_mesh, &polygon_mesh->edges.items[polygon->first],
                                 polygon->axis, round->pull, findings};
        if (!ARRAY_RESERVE(ctx, &boxes, polygon->count)) return false;
        for (size_t i = 0; i < polygon->count; i++) {
            Vec2 a = seen(&inspection, inspection.edges[i].from);
            Vec2 b = seen(&inspection, inspection.edges[i].to);
            Box box = box_between(vec3_from_xy(a), vec3_from_xy(b));
            boxes.items[i] = box_inflate(box, MERGE_REACHES * polygon_mesh->snap);
        }
        size_t before = finding_count(findings);
        if (!box_pairs(ctx, boxes.items, polygon->count, inspect_pair, &inspection)) return false;
        polygon->is_clean = finding_count(findings) == before;
    }
    return true;
}

static int by_edge_then_along(const void *first, const void *second) {
    const Split *a = first, *b = second;
    if (a->key != b->key) return a->key < b->key ? -1 : 1;
    return a->along != b->along ? compare_numbers(a->along, b->along)
                                : compare_numbers(a->point, b->point);
}

// Records a split in terms of the merged points.
static bool add_split(Context *ctx, Round *round, uint64_t key, uint32_t point) {
    uint32_t a = sets_find(round->merged, (uint32_t)(key >> 32));
    uint32_t b = sets_find(round->merged, (uint32_t)key);
    point = sets_find(round->merged, point);
    if (a == b || point == a || point == b) return true;
    const Vec3 *points = round->polygon_mesh->points.items;
    Vec3 low = points[a < b ? a : b], high = points[a < b ? b : a];
    double along = vec3_dot(vec3_sub(points[point], low), vec3_sub(high, low));
    round->ends_split[a] = round->ends_split[b] = true;
    return ARRAY_PUSH(ctx, &round->splits, (Split){edge_key(a, b), point, along});
}

static bool add_findings(Context *ctx, Context *scratch, Round *round, const Findings *findings) {
    Vec3Array *points = &round->polygon_mesh->points;
    for (size_t i = 0; i < findings->splits.count; i++) {
        Split split = findings->splits.items[i];
        if (!context_poll(ctx) || !add_split(scratch, round, split.key, split.point)) return false;
    }
    for (size_t i = 0; i < findings->crossings.count; i++) {
        const Crossing *crossing = &findings->crossings.items[i];
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, points, crossing->point)) return false;
        for (const DirectedEdge *edge = crossing->edges; edge < crossing->edges + 2; edge++)
            if (!add_split(scratch, round, edge_key(edge->from, edge->to),
                           (uint32_t)points->count - 1))
                return false;
    }
    return true;
}

static bool gather_findings(Context *ctx, Context *scratch, Round *round) {
    size_t point_count = round->polygon_mesh->points.count;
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
        uint32_t *first = index_map_entry(scratch, &round->first_splits, splits[i].key);
        if (!first) return false;
        *first = (uint32_t)i;
    }
    return true;
}

static uint32_t first_split(const Round *round, uint32_t a, uint32_t b) {
    if (!round->ends_split[a] || !round->ends_split[b]) return NO_INDEX;
    return index_map_get(&round->first_splits, edge_key(a, b));
}

static bool rewrite_triangles(Context *ctx, Round *round) {
    PolygonMesh *polygon_mesh = round->polygon_mesh;
    size_t kept = 0;
    for (size_t i = 0; i < polygon_mesh->triangles.count; i++) {
        if (!context_poll(ctx)) return false;
        Triangle triangle = polygon_mesh->triangles.items[i];
        uint32_t *corners = triangle.corners;
        for (int k = 0; k < 3; k++)
            corners[k] = sets_find(round->merged, corners[k]);
        if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
            continue;
        bool is_split = false;
        for (uint32_t k = 0; k < 3; k++)
            is_split |= first_split(round, corners[k], corners[half_edge_next(k)]) != NO_INDEX;
        size_t first = polygon_mesh->edges.count;
        if (!is_split)
            polygon_mesh->triangles.items[kept++] = triangle;
        else if (!edges_add_triangle(ctx, &polygon_mesh->edges, triangle) ||
                 !polygon_mesh_end_polygon(ctx, polygon_mesh, first,
                                           triangle_axis(polygon_mesh->points.items, corners)))
            return false;
    }
    polygon_mesh->triangles.count = kept;
    return true;
}

// Appends what becomes of an edge, and says if that is anything new.
static bool rewrite_edge(Context *ctx, Round *round, DirectedEdge edge, bool *changed) {
    DirectedEdgeArray *edges = &round->polygon_mesh->edges;
    uint32_t from = sets_find(round->merged, edge.from), to = sets_find(round->merged, edge.to);
    size_t first = first_split(round, from, to), end = first;
    *changed |= from != edge.from || to != edge.to || first != NO_INDEX;
    const Split *splits = round->splits.items;
    while (end < round->splits.count && splits[end].key == splits[first].key)
        end++;
    bool rises = from < to;
    for (size_t i = first; i <= end; i++) {
        uint32_t next = i == end ? to : splits[rises ? i : first + end - 1 - i].point;
        if (next != from && !ARRAY_PUSH(ctx, edges, (DirectedEdge){from, next, edge.source}))
            return false;
        from = next;
    }
    return true;
}

static bool rewrite_polygons(Context *ctx, Context *scratch, Round *round) {
    PolygonMesh *polygon_mesh = round->polygon_mesh;
    const DirectedEdge *edges =
        NEW_COPY(scratch, DirectedEdge, polygon_mesh->edges.items, polygon_mesh->edges.count);
    if (!edges) return false;
    size_t polygon_count = polygon_mesh->polygons.count;
    polygon_mesh->edges.count = polygon_mesh->polygons.count = 0;
    for (size_t i = 0; i < polygon_count; i++) {
        PlanarPolygon polygon = polygon_mesh->polygons.items[i];
        uint32_t first = (uint32_t)polygon_mesh->edges.count;
        bool changed = false;
        for (size_t k = 0; k < polygon.count; k++)
            if (!rewrite_edge(ctx, round, edges[polygon.first + k], &changed)) return false;
        polygon.first = first;
        if (!changed)
            polygon_mesh->polygons.items[polygon_mesh->polygons.count++] = polygon;
        else if (!polygon_mesh_end_polygon(ctx, polygon_mesh, first, polygon.axis))
            return false;
    }
    return true;
}

static bool snap_once(Context *ctx, Context *scratch, PolygonMesh *polygon_mesh, int number,
                      bool *is_clean) {
    Round round = {.polygon_mesh = polygon_mesh,
                   .task_count = polygon_mesh->polygons.count / POLYGONS_PER_TASK + 1};
    double pull = ldexp(polygon_mesh->snap, (int)clamp(number - PATIENT_ROUNDS, 0, MOST_DOUBLINGS));
    round.pull = greater(lesser(pull, polygon_mesh->max_move), MERGE_REACHES * polygon_mesh->snap);
    round.findings = NEW_ZEROED(scratch, Findings, round.task_count);
    if (!round.findings || !parallel_ranges(scratch, polygon_mesh->polygons.count,
                                            POLYGONS_PER_TASK, inspect_polygons, &round))
        return false;
    *is_clean = true;
    for (size_t i = 0; i < round.task_count; i++)
        *is_clean &= finding_count(&round.findings[i]) == 0;
    return *is_clean || (gather_findings(ctx, scratch, &round) && rewrite_triangles(ctx, &round) &&
                         rewrite_polygons(ctx, scratch, &round));
}

bool polygon_mesh_snap(Context *ctx, PolygonMesh *polygon_mesh) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
        Context scratch = context_scratch(ctx);
        bool is_clean = false, ok = snap_once(ctx, &scratch, polygon_mesh, round, &is_clean);
        context_release(&scratch);
        if (!ok || is_clean) return ok;
    }
    return FAIL(ctx, STATUS_NOT_CONVERGED, "edges that nearly coincide could not be told apart");
}
