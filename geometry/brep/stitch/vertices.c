// The corners of rims gather into vertices. A corner near another rim's end joins it; one near the
// middle of a rim stops it there, which is how one long edge comes to meet two short ones.
#include <stdlib.h>

#include "geometry/base/index_map.h"
#include "geometry/brep/stitch/curves.h"

// A vertex spans at most this many reaches, or a chain of short rims would shrink to one point.
#define VERTEX_SPAN 3

typedef struct Join {
    double distance;
    double reach; // infinite if the corners must join whatever the span
    uint32_t a, b;
} Join;

typedef struct Finder {
    Context *ctx;
    const Seams *seams;
    Vertices *vertices;
    BoxTree tree;
    ARRAY(Join) joins;
    IndexMap stopped; // pairs of a seam and a corner
} Finder;

static uint32_t corner_of(uint32_t seam, bool at_end) {
    return 2 * seam + at_end;
}

static bool add_ends(Finder *finder) {
    const Seams *seams = finder->seams;
    Vertices *vertices = finder->vertices;
    Box *boxes = NEW(finder->ctx, Box, seams->count);
    vertices->extents = NEW(finder->ctx, Box, 2 * seams->count);
    if (!boxes || !vertices->extents) return false;
    for (uint32_t corner = 0; corner < 2 * seams->count; corner++) {
        const Rim *rim = &seams->items[corner / 2].rim;
        RimSample end = rim->samples[corner % 2 ? rim->count - 1 : 0];
        boxes[corner / 2] = rim->box;
        vertices->extents[corner] = box_between(end.point, end.point);
        if (!ARRAY_PUSH(finder->ctx, &vertices->stops,
                        (Stop){corner / 2, corner, end.t, end.point}))
            return false;
    }
    return sets_create(finder->ctx, 2 * seams->count, &vertices->corners) &&
           box_tree_build(finder->ctx, boxes, seams->count, &finder->tree);
}

static Vec2 corner_uv(const Seams *seams, uint32_t corner) {
    const Path *path = &seams->items[corner / 2].rim.border->path;
    return corner % 2 ? path_end(path) : path_start(path);
}

static bool add_join(Finder *finder, Stop stop, uint32_t corner, double reach) {
    double distance = vec3_distance(stop.point, finder->vertices->extents[corner].min);
    return stop.corner == corner ||
           ARRAY_PUSH(finder->ctx, &finder->joins, (Join){distance, reach, stop.corner, corner});
}

// Borders of one sheet that meet in its parameters share a vertex, whatever their numbers.
static bool join_if_adjacent(Finder *finder, Stop stop, uint32_t other) {
    const Seams *seams = finder->seams;
    if (seams->items[other].rim.sheet != seams->items[stop.seam].rim.sheet) return true;
    for (uint32_t corner = corner_of(other, false); corner <= corner_of(other, true); corner++)
        if (vec2_equal(corner_uv(seams, corner), corner_uv(seams, stop.corner)) &&
            !add_join(finder, stop, corner, INFINITY))
            return false;
    return true;
}

static bool meet_rim(Finder *finder, Stop stop, uint32_t other) {
    const RimSeam *seams = finder->seams->items;
    const Rim *rim = &seams[other].rim;
    double reach = seams_reach(finder->seams, &seams[stop.seam], &seams[other]);
    if (box_distance(rim->box, stop.point) > reach) return true;

    double to_start = vec3_distance(stop.point, rim->samples[0].point);
    double to_end = vec3_distance(stop.point, rim->samples[rim->count - 1].point);
    if (lesser(to_start, to_end) <= reach)
        return add_join(finder, stop, corner_of(other, to_end < to_start), reach);

    CurvePoint foot = rim_nearest(rim, stop.point, path_range(&rim->border->path), reach);
    if (foot.distance > reach) return true;
    double before = rim_length_at(rim, foot.t), after = rim_length(rim) - before;
    if (lesser(before, after) <= reach)
        return add_join(finder, stop, corner_of(other, after < before), reach);

    uint32_t *seen = index_map_entry(finder->ctx, &finder->stopped, index_pair(other, stop.corner));
    if (!seen || *seen != NO_INDEX) return seen;
    *seen = 0;
    return ARRAY_PUSH(finder->ctx, &finder->vertices->stops,
                      (Stop){other, stop.corner, foot.t, foot.point});
}

// A new stop is passed on in its turn, so that all the rims of one edge get it.
static bool meet_all_rims(Finder *finder) {
    const Seams *seams = finder->seams;
    for (size_t i = 0; i < finder->vertices->stops.count; i++) {
        Stop stop = finder->vertices->stops.items[i];
        Box near = box_around(stop.point, seams->items[stop.seam].reach);
        bool is_end = i < 2 * seams->count;
        for (uint32_t cursor = 0, other = 0; box_tree_next(&finder->tree, near, &cursor, &other);)
            if (!context_poll(finder->ctx) || (is_end && !join_if_adjacent(finder, stop, other)) ||
                (other != stop.seam && !meet_rim(finder, stop, other)))
                return false;
    }
    return true;
}

// A rim that is closed, too short to keep or a bridge has its own two ends joined.
static bool join_own_ends(Finder *finder) {
    const Stop *ends = finder->vertices->stops.items;
    double tolerance = finder->seams->tolerance;
    for (uint32_t seam = 0; seam < finder->seams->count; seam++, ends += 2) {
        bool collapses = finder->seams->items[seam].rim.border->collapses;
        if ((collapses || vec3_distance(ends[0].point, ends[1].point) <= tolerance) &&
            !add_join(finder, ends[0], ends[1].corner, collapses ? (double)INFINITY : tolerance))
            return false;
    }
    return true;
}

static int by_distance(const void *a, const void *b) {
    const Join *first = a, *second = b;
    int order = compare_numbers(first->distance, second->distance);
    if (!order) order = compare_numbers(first->a, second->a);
    return order ? order : compare_numbers(first->b, second->b);
}

static void apply_joins(Finder *finder) {
    Vertices *vertices = finder->vertices;
    if (finder->joins.count == 0) return;
    qsort(finder->joins.items, finder->joins.count, sizeof(Join), by_distance);
    for (size_t i = 0; i < finder->joins.count; i++) {
        Join join = finder->joins.items[i];
        uint32_t a = sets_find(vertices->corners, join.a), b = sets_find(vertices->corners, join.b);
        Box both = box_union(vertices->extents[a], vertices->extents[b]);
        if (box_diagonal(both) > VERTEX_SPAN * join.reach) continue;
        sets_join(vertices->corners, a, b);
        vertices->extents[sets_find(vertices->corners, a)] = both;
    }
}

static int by_place(const void *a, const void *b) {
    const Stop *first = a, *second = b;
    int order = compare_numbers(first->seam, second->seam);
    if (!order) order = compare_numbers(first->t, second->t);
    return order ? order : compare_numbers(first->corner, second->corner);
}

static bool repeats(const Finder *finder, Stop stop, Stop other) {
    const RimSeam *seam = &finder->seams->items[stop.seam];
    DisjointSets corners = finder->vertices->corners;
    double between = fabs(rim_length_at(&seam->rim, stop.t) - rim_length_at(&seam->rim, other.t));
    return sets_find(corners, stop.corner) == sets_find(corners, other.corner) &&
           between <= 2 * VERTEX_SPAN * seam->reach;
}

// Each corner of a vertex stops a rim that it lies on, and one stop is enough.
static void drop_repeated_stops(const Finder *finder) {
    Vertices *vertices = finder->vertices;
    Stop *stops = vertices->stops.items;
    qsort(stops, vertices->stops.count, sizeof *stops, by_place);
    size_t kept = 0;
    for (size_t i = 0; i < vertices->stops.count; i++) {
        const Rim *rim = &finder->seams->items[stops[i].seam].rim;
        Stop end = {stops[i].seam, corner_of(stops[i].seam, true), rim->samples[rim->count - 1].t};
        bool is_inner = stops[i].t > 0 && stops[i].t < end.t;
        if (is_inner && stops[i].t == stops[kept - 1].t)
            sets_join(vertices->corners, stops[i].corner, stops[kept - 1].corner);
        if (is_inner &&
            (repeats(finder, stops[i], stops[kept - 1]) || repeats(finder, stops[i], end)))
            continue;
        stops[kept++] = stops[i];
    }
    vertices->stops.count = kept;
}

bool seams_find_vertices(Context *ctx, const Seams *seams, Vertices *vertices) {
    *vertices = (Vertices){0};
    Finder finder = {ctx, seams, vertices};
    if (!add_ends(&finder) || !join_own_ends(&finder) || !meet_all_rims(&finder)) return false;
    apply_joins(&finder);
    if (seams->count > 0) drop_repeated_stops(&finder);
    return context_check_time(ctx);
}
