// The corners of lifted curves gather into vertices. A corner near another lifted curve's end joins
// it; one near the middle of a lifted curve stops it there, which is how one long edge comes to
// meet two short ones.
#include <stdlib.h>

#include "geometry/base/index_map.h"
#include "geometry/brep/stitch/curves.h"
#include "geometry/mesh/mesh.h"

// A vertex spans at most this many snaps, or a chain of short lifted curves would shrink to one
// point.
#define VERTEX_SPAN 3

// Thousands of joins this short, as a share of the tolerance, would not fill a vertex.
#define NEGLIGIBLE 1e-4

// Corners are counted in cubes of this share of the tolerance, within which any two would be
// joined.
#define CUBE_SIZE 0.5

typedef struct Join {
    double distance;
    double snap; // infinite if the corners must join whatever the span
    uint32_t a, b;
} Join;

typedef struct CurveTree {
    BoxTree boxes;
    uint32_t *curves;
} CurveTree;

typedef struct Finder {
    Context *ctx;
    const StitchCurves *curves;
    Vertices *vertices;
    CurveTree all, unnumbered;
    uint32_t *leaders; // for each corner, the one that searches in its place, or NO_INDEX
    ARRAY(Join) joins;
    bool has_unnumbered;
    IndexMap stopped; // pairs of a curve and a corner
} Finder;

static uint32_t corner_of(uint32_t curve, bool at_end) {
    return 2 * curve + at_end;
}

static bool add_ends(Finder *finder) {
    const StitchCurves *curves = finder->curves;
    Vertices *vertices = finder->vertices;

    vertices->extents = NEW(finder->ctx, Box, 2 * curves->count);
    if (!vertices->extents || !ARRAY_RESERVE(finder->ctx, &vertices->stops, 2 * curves->count))
        return false;
    for (uint32_t corner = 0; corner < 2 * curves->count; corner++) {
        const CurveOnSurface *lifted = &curves->items[corner / 2].lifted;
        CurveSample end = lifted->samples[corner % 2 ? lifted->count - 1 : 0];

        vertices->extents[corner] = box_between(end.point, end.point);
        if (!ARRAY_PUSH(finder->ctx, &vertices->stops,
                        (Stop){corner / 2, corner, end.t, end.point}))
            return false;
    }
    return sets_create(finder->ctx, 2 * curves->count, &vertices->corners);
}

static bool index_curves(const Finder *finder, bool with_numbered, CurveTree *tree) {
    const StitchCurves *curves = finder->curves;
    Box *boxes = NEW(finder->ctx, Box, curves->count);
    tree->curves = NEW(finder->ctx, uint32_t, curves->count);
    if (!boxes || !tree->curves) return false;
    size_t count = 0;
    for (uint32_t i = 0; i < curves->count; i++) {
        if (!with_numbered && curves->items[i].number != NO_INDEX) continue;
        boxes[count] = curves->items[i].lifted.box;
        tree->curves[count++] = i;
    }
    return box_tree_build(finder->ctx, boxes, count, &tree->boxes);
}

// Where many unnumbered curves end in one place, all of them searching would take quadratic time.
// A few of them search, and the other corners there are joined to the first.
static bool choose_leaders(Finder *finder) {
    SCRATCH(scratch, finder->ctx);
    const StitchCurves *curves = finder->curves;
    size_t count = 2 * curves->count;
    Vec3 *cubes = NEW(&scratch, Vec3, count);
    uint32_t *searchers = NEW_ZEROED(&scratch, uint32_t, count),
             *firsts = NEW(&scratch, uint32_t, count);
    finder->leaders = NEW(finder->ctx, uint32_t, count);
    if (!cubes || !searchers || !firsts || !finder->leaders) return false;
    for (size_t i = 0; i < count; i++) {
        Vec3 at = vec3_scale(finder->vertices->stops.items[i].point,
                             1 / greater(CUBE_SIZE * curves->tolerance, DBL_MIN));
        cubes[i] = (Vec3){floor(at.x), floor(at.y), floor(at.z)};
    }
    const uint32_t *names = points_first_equal(&scratch, cubes, count);
    for (uint32_t i = 0; names && i < count; i++) {
        bool searches = curves->items[i / 2].number == NO_INDEX && searchers[names[i]] < FEW_CURVES;
        if (searches && searchers[names[i]]++ == 0) firsts[names[i]] = i;
        finder->leaders[i] = searches ? NO_INDEX : i;
    }
    for (uint32_t i = 0; names && i < count; i++)
        if (finder->leaders[i] == i)
            finder->leaders[i] = searchers[names[i]] == FEW_CURVES ? firsts[names[i]] : NO_INDEX;
    return names != NULL;
}

static Vec2 corner_uv(const StitchCurves *curves, uint32_t corner) {
    const Path *path = &curves->items[corner / 2].lifted.border->path;
    return corner % 2 ? path_end(path) : path_start(path);
}

static bool add_join(Finder *finder, Stop stop, uint32_t corner, double snap) {
    double distance = vec3_distance(stop.point, finder->vertices->extents[corner].min);
    DisjointSets corners = finder->vertices->corners;
    // Joins are made nearest first, so one far shorter than any snap need not wait.
    if (distance <= NEGLIGIBLE * finder->curves->tolerance &&
        vec3_equal(stop.point, finder->vertices->extents[stop.corner].min)) {
        sets_join(corners, stop.corner, corner);
        return true;
    }
    return stop.corner == corner ||
           ARRAY_PUSH(finder->ctx, &finder->joins, (Join){distance, snap, stop.corner, corner});
}

// Borders of one smooth face that meet in its parameters share a vertex, whatever their numbers.
static bool join_adjacent(Finder *finder) {
    SCRATCH(scratch, finder->ctx);
    const StitchCurves *curves = finder->curves;
    Vec3 *places = NEW(&scratch, Vec3, 2 * curves->count);
    for (uint32_t corner = 0; places && corner < 2 * curves->count; corner++) {
        Vec2 uv = corner_uv(curves, corner);
        const SmoothFace *smooth = curves->items[corner / 2].lifted.smooth;
        places[corner] = (Vec3){uv.x, uv.y, (double)(smooth - curves->items->lifted.smooth)};
    }
    const uint32_t *firsts =
        places ? points_first_equal(&scratch, places, 2 * curves->count) : NULL;
    for (uint32_t corner = 0; firsts && corner < 2 * curves->count; corner++)
        if (!add_join(finder, finder->vertices->stops.items[corner], firsts[corner], INFINITY))
            return false;
    return firsts != NULL;
}

static bool meet_lifted(Finder *finder, Stop stop, uint32_t other) {
    const StitchCurve *curves = finder->curves->items;
    const CurveOnSurface *lifted = &curves[other].lifted;
    double snap = curves_snap(finder->curves, &curves[stop.curve], &curves[other]);
    if (box_distance(lifted->box, stop.point) > snap) return true;

    double to_start = vec3_distance(stop.point, lifted->samples[0].point);
    double to_end = vec3_distance(stop.point, lifted->samples[lifted->count - 1].point);
    if (lesser(to_start, to_end) <= snap)
        return add_join(finder, stop, corner_of(other, to_end < to_start), snap);

    CurvePoint foot =
        curve_on_surface_nearest(lifted, stop.point, path_range(&lifted->border->path), snap);
    if (foot.distance > snap) return true;
    double before = curve_on_surface_length_at(lifted, foot.t),
           after = curve_on_surface_length(lifted) - before;
    if (lesser(before, after) <= snap)
        return add_join(finder, stop, corner_of(other, after < before), snap);

    uint32_t *seen = index_map_entry(finder->ctx, &finder->stopped, index_pair(other, stop.corner));
    if (!seen || *seen != NO_INDEX) return seen;
    *seen = 0;
    return ARRAY_PUSH(finder->ctx, &finder->vertices->stops,
                      (Stop){other, stop.corner, foot.t, foot.point});
}

// Each tree is built when it is first needed.
static bool meet_tree(Finder *finder, Stop stop, bool with_numbered, double snap) {
    CurveTree *tree = with_numbered ? &finder->all : &finder->unnumbered;
    if (!tree->curves && !index_curves(finder, with_numbered, tree)) return false;
    const uint32_t *curves = tree->curves;
    Box near = box_around(stop.point, snap);
    for (uint32_t cursor = 0, item = 0;
         curves && box_tree_next(&tree->boxes, near, &cursor, &item);)
        if (!context_poll(finder->ctx) ||
            (curves[item] != stop.curve && !meet_lifted(finder, stop, curves[item])))
            return false;
    return true;
}

// A numbered curve meets only its partners and unnumbered ones, which spares it most of the search.
static bool meet_others(Finder *finder, Stop stop, uint32_t leader) {
    const StitchCurves *curves = finder->curves;
    const StitchCurve *own = &curves->items[stop.curve];
    if (leader != NO_INDEX && !add_join(finder, stop, leader, curves->tolerance)) return false;
    if (own->partner == NO_INDEX) {
        if (leader != NO_INDEX && own->number == NO_INDEX) return true;
        return meet_tree(finder, stop, true, own->snap);
    }
    for (uint32_t other = own->partner; other != stop.curve; other = curves->items[other].partner)
        if (!meet_lifted(finder, stop, other)) return false;
    return leader != NO_INDEX || !finder->has_unnumbered ||
           meet_tree(finder, stop, false, curves->tolerance);
}

// A new stop is passed on in its turn, so that all the lifted curves of one edge get it.
static bool meet_all_lifteds(Finder *finder) {
    for (size_t i = 0; i < finder->vertices->stops.count; i++) {
        uint32_t leader =
            finder->leaders && i < 2 * finder->curves->count ? finder->leaders[i] : NO_INDEX;
        if (!context_poll(finder->ctx) ||
            !meet_others(finder, finder->vertices->stops.items[i], leader))
            return false;
    }
    return true;
}

// A lifted curve that is closed, too short to keep or a bridge has its own two ends joined.
static bool join_own_ends(Finder *finder) {
    const Stop *ends = finder->vertices->stops.items;
    double tolerance = finder->curves->tolerance;
    for (uint32_t curve = 0; curve < finder->curves->count; curve++, ends += 2) {
        const StitchCurve *own = &finder->curves->items[curve];
        bool collapses = own->lifted.border->collapses;
        bool closes =
            !own->keeps_length && vec3_distance(ends[0].point, ends[1].point) <= tolerance;
        if ((collapses || closes) &&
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
    for (uint32_t corner = 0; corner < 2 * finder->curves->count; corner++) {
        Box *extent = &vertices->extents[sets_find(vertices->corners, corner)];
        *extent = box_include(*extent, vertices->stops.items[corner].point);
    }
    if (finder->joins.count == 0) return;
    qsort(finder->joins.items, finder->joins.count, sizeof(Join), by_distance);
    for (size_t i = 0; i < finder->joins.count; i++) {
        Join join = finder->joins.items[i];
        uint32_t a = sets_find(vertices->corners, join.a), b = sets_find(vertices->corners, join.b);
        Box both = box_union(vertices->extents[a], vertices->extents[b]);
        if (box_diagonal(both) > VERTEX_SPAN * join.snap) continue;
        sets_join(vertices->corners, a, b);
        vertices->extents[sets_find(vertices->corners, a)] = both;
    }
}

static int by_place(const void *a, const void *b) {
    const Stop *first = a, *second = b;
    int order = compare_numbers(first->curve, second->curve);
    if (!order) order = compare_numbers(first->t, second->t);
    return order ? order : compare_numbers(first->corner, second->corner);
}

static bool repeats(const Finder *finder, Stop stop, Stop other) {
    const StitchCurve *curve = &finder->curves->items[stop.curve];
    DisjointSets corners = finder->vertices->corners;
    double between = fabs(curve_on_surface_length_at(&curve->lifted, stop.t) -
                          curve_on_surface_length_at(&curve->lifted, other.t));
    return sets_find(corners, stop.corner) == sets_find(corners, other.corner) &&
           between <= 2 * VERTEX_SPAN * curve->snap;
}

// Each corner of a vertex stops a lifted curve that it lies on, and one stop is enough.
static void drop_repeated_stops(const Finder *finder) {
    Vertices *vertices = finder->vertices;
    Stop *stops = vertices->stops.items;
    qsort(stops, vertices->stops.count, sizeof *stops, by_place);
    size_t kept = 0;
    for (size_t i = 0; i < vertices->stops.count; i++) {
        const CurveOnSurface *lifted = &finder->curves->items[stops[i].curve].lifted;
        Stop end = {stops[i].curve, corner_of(stops[i].curve, true),
                    lifted->samples[lifted->count - 1].t};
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

bool curves_find_vertices(Context *ctx, const StitchCurves *curves, Vertices *vertices) {
    *vertices = (Vertices){0};
    Finder finder = {ctx, curves, vertices};
    for (size_t i = 0; i < curves->count; i++)
        finder.has_unnumbered |= curves->items[i].number == NO_INDEX;
    if (!add_ends(&finder) || !join_own_ends(&finder) || !join_adjacent(&finder) ||
        (finder.has_unnumbered && !choose_leaders(&finder)) || !meet_all_lifteds(&finder))
        return false;
    apply_joins(&finder);
    if (vertices->stops.count > 2 * curves->count) drop_repeated_stops(&finder);
    return context_check_time(ctx);
}
