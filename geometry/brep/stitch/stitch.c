// Lifted curves are cut at the model's vertices, and the stretches that match gather into edges.
#include "geometry/brep/stitch/stitch.h"

#include "geometry/base/buckets.h"
#include "geometry/brep/stitch/match.h"

static EdgeUse *list_uses(Context *ctx, const StitchCurves *curves, const Vertices *vertices) {
    EdgeUse *uses = NEW(ctx, EdgeUse, vertices->stops.count - curves->count);
    for (size_t i = 1, count = 0; uses && i < vertices->stops.count; i++) {
        Stop from = vertices->stops.items[i - 1], to = vertices->stops.items[i];
        if (from.curve != to.curve) continue;
        const StitchCurve *curve = &curves->items[from.curve];
        EdgeUse use = {{&curve->lifted, from.t, to.t},
                       curve,
                       sets_find(vertices->corners, from.corner),
                       sets_find(vertices->corners, to.corner),
                       {curve_on_surface_length_at(&curve->lifted, from.t),
                        curve_on_surface_length_at(&curve->lifted, to.t)},
                       .order = count};
        double longest =
            greater(POINT_LENGTH * curve->snap, box_diagonal(vertices->extents[use.from]));
        use.is_point = use.from == use.to &&
                       (curve->lifted.border->collapses || interval_width(use.lengths) <= longest);
        uses[count++] = use;
    }
    return uses;
}

static bool runs_against(const EdgeUse *use, const EdgeUse *first) {
    if (first->from != first->to) return use->from != first->from;
    Vec3 early = point_along(first, 0.25);
    return vec3_distance(point_along(use, 0.75), early) <
           vec3_distance(point_along(use, 0.25), early);
}

static void gather_edges(const Vertices *vertices, const EdgeUse *uses, Buckets by_edge,
                         Stitching *stitching) {
    const EdgeUse *first = NULL;
    for (size_t i = 0; i < stitching->side_count; i++) {
        const EdgeUse *use = &uses[by_edge.items[i]];
        Coedge side = use->side;
        if (!first || i == by_edge.starts[first->order + 1]) {
            first = use;
            Box from = vertices->extents[first->from], to = vertices->extents[first->to];
            stitching->edges[stitching->edge_count++] = (ModelEdge){
                {box_center(from), box_center(to)}, first->is_point, 0, &stitching->sides[i]};
        } else if (runs_against(use, first)) {
            side = (Coedge){side.lifted, side.end, side.start};
        }
        side.edge = (uint32_t)stitching->edge_count - 1;
        stitching->edges[side.edge].side_count++;
        stitching->sides[i] = side;
    }
}

// A vertex lies amid its corners, so the gap between two of them is twice the move of one.
static double widest_gap(const Vertices *vertices) {
    double widest = 0;
    for (size_t i = 0; i < vertices->stops.count; i++) {
        Stop stop = vertices->stops.items[i];
        Box extent = vertices->extents[sets_find(vertices->corners, stop.corner)];
        double move = vec3_distance(stop.point, box_center(extent));
        widest = greater(widest, stop.corner / 2 == stop.curve ? 2 * move : move);
    }
    return widest;
}

bool smooth_faces_stitch(Context *ctx, const SmoothFaceList *smooth_faces, double tolerance,
                         Stitching *stitching) {
    // Lifted curves that are equal but for rounding are always joined.
    for (size_t i = 0; i < smooth_faces->count; i++) {
        Box extent = surface_control_box(&smooth_faces->items[i].surface);
        tolerance = greater(tolerance, COMPOUND_ROUNDING * box_magnitude(extent));
    }
    StitchCurves curves;
    Vertices vertices;
    if (!curves_create(ctx, smooth_faces, tolerance, &curves) ||
        !curves_find_vertices(ctx, &curves, &vertices))
        return false;

    size_t count = vertices.stops.count - curves.count;
    EdgeUse *uses = list_uses(ctx, &curves, &vertices);
    *stitching = (Stitching){.side_count = count,
                             .edges = NEW(ctx, ModelEdge, count),
                             .sides = NEW(ctx, Coedge, count),
                             .tolerance = tolerance,
                             .max_gap = widest_gap(&vertices)};
    const uint32_t *edges = uses ? match_uses(ctx, &curves, &vertices, uses, count) : NULL;
    Buckets by_edge;
    if (!edges || !stitching->edges || !stitching->sides ||
        !buckets_create(ctx, edges, count, count, &by_edge))
        return false;
    gather_edges(&vertices, uses, by_edge, stitching);
    return true;
}

ptrdiff_t edge_balance(const ModelEdge *edge, const SmoothFace *smooth) {
    ptrdiff_t balance = 0;
    for (const Coedge *side = edge->sides; side < edge->sides + edge->side_count; side++)
        if (!smooth || side->lifted->smooth == smooth)
            balance += (side->start < side->end) != side->lifted->smooth->reversed ? 1 : -1;
    return edge->is_point ? 0 : balance;
}

bool smooth_faces_are_closed(Context *ctx, const SmoothFaceList *smooth_faces, double tolerance,
                             bool *closed) {
    SCRATCH(scratch, ctx);
    Stitching stitching;
    bool ok = smooth_faces_stitch(&scratch, smooth_faces, tolerance, &stitching);
    *closed = ok;
    for (size_t i = 0; ok && i < stitching.edge_count; i++)
        *closed = *closed && edge_balance(&stitching.edges[i], NULL) == 0;
    return ok;
}
