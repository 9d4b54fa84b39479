// Gives sewn faces their vertices and their edges in space. An edge follows its known shape if it
// has one, and otherwise the simplest of its trims.
#include "geometry/base/disjoint_sets.h"
#include "geometry/base/parallel.h"
#include "geometry/brep/sew/sew.h"

#define GUIDE_STEPS 16 // along an edge, and more for a trim of more pieces
// Of the tolerance: what a spline may use, and how true a line or a conic is.
#define SPLINE_SHARE 0.25
#define CONIC_SHARE 0.125
#define KNOWN_CONIC_SHARE (1.0 / 256) // where no fitted trim stands between
#define EDGES_PER_TASK 8

typedef struct Shaping {
    const SewOptions *options;
    Brep *brep;
} Shaping;

typedef struct Source {
    const Coedge *side;
    const EdgeShape *known; // or NULL
    size_t steps;
    CurveIndex index; // of the known shape
    Context *ctx;
} Source;

static const EdgeShape *known_shape(const SewOptions *options, const ModelEdge *edge) {
    uint32_t number = edge->sides->lifted->border->edge;
    return number < options->shape_count && !edge->is_point ? &options->shapes[number] : NULL;
}

// An edge's ends are 2 i and 2 i + 1.
static uint32_t coedge_end(const Coedge *coedge, bool is_last) {
    return 2 * coedge->edge + (coedge_is_forward(coedge) == is_last);
}

static void join_ends(const Brep *brep, DisjointSets ends) {
    for (const BrepFace *face = brep->faces.items; face < brep->faces.items + brep->faces.count;
         face++)
        for (const BrepLoop *loop = face->loops.items; loop < face->loops.items + face->loops.count;
             loop++)
            for (size_t i = 0; i < loop->count; i++)
                sets_join(ends, coedge_end(&loop->coedges[i], true),
                          coedge_end(&loop->coedges[(i + 1) % loop->count], false));
    for (uint32_t i = 0; i < brep->stitching.edge_count; i++)
        if (brep->stitching.edges[i].is_point) sets_join(ends, 2 * i, 2 * i + 1);
}

// A vertex is truer on a known shape than amid the ends of fitted trims.
static bool move_onto(Context *ctx, const EdgeShape *shape, double tolerance, Vec3 *vertex) {
    const Curve *curve = &shape->curve;
    Vec3 first = curve->controls->point, last = curve->controls[curve->basis.count - 1].point;
    CurvePoint foot = {
        .point = vec3_distance(first, *vertex) < vec3_distance(last, *vertex) ? first : last};
    if (vec3_distance(foot.point, *vertex) > tolerance &&
        !curve_closest_points(ctx, curve, vertex, 1, &foot))
        return false;
    *vertex = foot.point;
    return true;
}

static bool find_vertices(Context *ctx, const SewOptions *options, Brep *brep) {
    SCRATCH(scratch, ctx);
    DisjointSets ends;
    if (!sets_create(&scratch, 2 * brep->stitching.edge_count, &ends)) return false;
    join_ends(brep, ends);
    for (uint32_t end = 0; end < 2 * brep->stitching.edge_count; end++) {
        const ModelEdge *edge = &brep->stitching.edges[end / 2];
        const EdgeShape *known = known_shape(options, edge);
        uint32_t first = sets_find(ends, end), *vertex = &brep->edges[end / 2].ends[end % 2];
        *vertex =
            first == end ? (uint32_t)brep->vertices.count : brep->edges[first / 2].ends[first % 2];
        if (!context_poll(ctx) ||
            (first == end && !ARRAY_PUSH(ctx, &brep->vertices, edge->ends[end % 2])) ||
            (known &&
             !move_onto(&scratch, known, options->tolerance, &brep->vertices.items[*vertex])))
            return false;
    }
    return true;
}

// A trim is exact if it is a line, or lies on a plane. Fitted ones have many controls.
static const Coedge *simplest_side(const ModelEdge *edge) {
    const Coedge *best = edge->sides;
    for (const Coedge *side = edge->sides; side < edge->sides + edge->side_count; side++)
        if (path_control_count(&side->lifted->border->path) <
            path_control_count(&best->lifted->border->path))
            best = side;
    return best;
}

static double side_parameter(const Coedge *side, double share) {
    const CurveOnSurface *lifted = side->lifted;
    return curve_on_surface_parameter_at(
        lifted, lerp(curve_on_surface_length_at(lifted, side->start),
                     curve_on_surface_length_at(lifted, side->end), share));
}

static double project_on_source(const void *data, double place, Vec3 *point) {
    const Source *source = data;
    const Coedge *side = source->side;
    CurvePoint foot = {.point = *point};
    if (!source->known)
        foot = curve_on_surface_descend(side->lifted, *point,
                                        side_parameter(side, place / (double)source->steps),
                                        coedge_range(side));
    else if (!curve_closest(source->ctx, &source->index, *point, &foot))
        return 0; // the context has the failure
    *point = foot.point;
    return foot.distance;
}

// The part of a known spline between the guide's ends. On a closed one, their neighbours say which
// way it runs and which end is meant. On an open one they are not asked, since the vertices of a
// tiny part may lie past them.
static bool cut_spline(Context *ctx, const Source *source, const EdgeGuide *guide,
                       EdgeShape *shape) {
    const Curve *whole = &source->known->curve;
    size_t last = guide->count - 1, picked[] = {0, last, 1, last - 1};
    CurvePoint feet[COUNT_OF(picked)];
    for (size_t i = 0; i < COUNT_OF(picked); i++)
        if (!curve_closest(source->ctx, &source->index, guide->points[picked[i]], &feet[i]))
            return false;
    bool is_open = vec3_distance(whole->controls->point,
                                 whole->controls[whole->basis.count - 1].point) > guide->end_gap &&
                   feet[0].t != feet[1].t;
    bool is_forward = is_open ? feet[0].t < feet[1].t : feet[2].t < feet[3].t;
    Interval inner = interval_between(feet[2].t, feet[3].t), range = curve_domain(whole);
    if (is_open || feet[!is_forward].t < inner.low) range.low = feet[!is_forward].t;
    if (is_open || feet[is_forward].t > inner.high) range.high = feet[is_forward].t;
    *shape = (EdgeShape){EDGE_SPLINE};
    Curve part;
    if (!curve_restrict(ctx, whole, range, whole->basis.degree,
                        is_forward ? &shape->curve : &part) ||
        (!is_forward && !curve_reverse(ctx, &part, &shape->curve)))
        return false;
    for (size_t k = 0; k < 2; k++) {
        Vec3 *end = &shape->curve.controls[k * (shape->curve.basis.count - 1)].point;
        shape->error = greater(shape->error, vec3_distance(*end, guide->points[k * last]));
        *end = guide->points[k * last];
    }
    return true;
}

static bool shape_edge(Context *ctx, const Shaping *shaping, size_t index) {
    SCRATCH(scratch, ctx);
    const Brep *brep = shaping->brep;
    const ModelEdge *stitched = &brep->stitching.edges[index];
    BrepEdge *edge = &brep->edges[index];
    edge->is_point = stitched->is_point;
    if (edge->is_point) return true;
    const Coedge *side = simplest_side(stitched);
    Source source = {side, known_shape(shaping->options, stitched),
                     GUIDE_STEPS + 2 * (size_t)interval_width(coedge_range(side)), .ctx = &scratch};
    Vec3 *points = NEW(&scratch, Vec3, source.steps + 1);
    if (!points ||
        (source.known && !curve_index_build(&scratch, &source.known->curve, &source.index)))
        return false;
    for (size_t i = 0; i <= source.steps; i++)
        points[i] = curve_on_surface_point(side->lifted,
                                           side_parameter(side, (double)i / (double)source.steps));
    double tolerance = shaping->options->tolerance, gap = 0;
    for (size_t k = 0; k < 2; k++) {
        Vec3 vertex = brep->vertices.items[edge->ends[k]];
        Vec3 foot = vertex;
        gap = greater(gap, source.known ? project_on_source(&source, 0, &foot)
                                        : vec3_distance(points[k * source.steps], vertex));
        points[k * source.steps] = vertex;
    }
    bool is_straight = source.known && source.known->kind == EDGE_LINE;
    double precision = source.known ? KNOWN_CONIC_SHARE * tolerance + 2 * source.known->error
                                    : CONIC_SHARE * tolerance;
    EdgeGuide guide = {points,
                       source.steps + 1,
                       is_straight ? NULL : project_on_source,
                       &source,
                       precision,
                       greater(SPLINE_SHARE * tolerance, gap),
                       tolerance + 2 * gap};
    bool is_spline = source.known && source.known->kind == EDGE_SPLINE;
    if (!(is_spline ? cut_spline(ctx, &source, &guide, &edge->shape)
                    : edge_shape_find(ctx, &guide, &edge->shape)))
        return false;
    edge->shape.error = greater(edge->shape.error, gap);
    return context_ok(ctx);
}

static bool shape_edges(Context *ctx, void *job, size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++)
        if (!shape_edge(ctx, job, i)) return false;
    return true;
}

bool brep_shape_edges(Context *ctx, const SewOptions *options, Brep *brep) {
    size_t count = brep->stitching.edge_count;
    brep->edges = NEW_ZEROED(ctx, BrepEdge, count);
    if (!brep->edges || !find_vertices(ctx, options, brep) ||
        !parallel_ranges(ctx, count, EDGES_PER_TASK, shape_edges, &(Shaping){options, brep}))
        return false;
    // Where edges are known, the trims only say how they are joined.
    brep->max_gap = options->shapes ? 0 : brep->stitching.max_gap;
    for (size_t i = 0; i < count; i++)
        brep->max_gap = greater(brep->max_gap, brep->edges[i].shape.error);
    return true;
}
