// Between their vertices, uses of lifted curve that have the same ends and take the same way are
// the sides of one edge.
#include "geometry/brep/stitch/stitch.h"

#include <stdlib.h>

#include "geometry/brep/stitch/curves.h"
#include "geometry/mesh/half_edge.h"

// A use that returns to its vertex is a point if it is no longer than this many reaches.
#define POINT_LENGTH 6

// Sides of one number are one edge unless they part by this share of their length.
#define PARTING 0.1

// Unnumbered sides that agree where they are compared may waver by this many reaches in between.
#define WAVERING 3

typedef struct EdgeUse {
    Coedge side;
    const StitchCurve *curve;
    uint32_t from, to; // vertices
    Interval lengths;  // along the lifted curve
    bool is_point;
    size_t order; // makes sorting stable
} EdgeUse;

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

static int by_edge(const void *a, const void *b) {
    const EdgeUse *first = a, *second = b;
    if (first->side.edge != second->side.edge) return first->side.edge < second->side.edge ? -1 : 1;
    return first->order < second->order ? -1 : 1;
}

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

static Vec3 point_along(const EdgeUse *use, double share) {
    const CurveOnSurface *lifted = use->side.lifted;
    return curve_on_surface_point(
        lifted, curve_on_surface_parameter_at(lifted, interval_at(use->lengths, share)));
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
            foot = curve_on_surface_descend(other, at->point, guess, side_range(&b->side));
        }
        if (foot.distance > snap &&
            curve_on_surface_nearest(other, at->point, side_range(&b->side), snap).distance > snap)
            return false;
    }
    return true;
}

static bool take_same_way(const StitchCurves *curves, const EdgeUse *a, const EdgeUse *b) {
    // Uneven shares, so that no symmetry of the shapes can fool them all.
    static const double SHARES[] = {0.47, 0.11, 0.29, 0.68, 0.87};
    double snap = curves_snap(curves, a->curve, b->curve);
    if (snap < 0 || a->is_point || b->is_point) return false;
    double length_a = interval_width(a->lengths), length_b = interval_width(b->lengths);
    if (lesser(length_a, length_b) < greater(length_a, length_b) / 2 - POINT_LENGTH * snap)
        return false;
    bool numbered = a->curve->number != NO_INDEX && b->curve->number != NO_INDEX;
    if (numbered) snap = greater(snap, PARTING * length_a);
    for (size_t i = 0; i < (numbered ? 1 : COUNT_OF(SHARES)); i++) {
        CurvePoint foot = curve_on_surface_nearest(b->side.lifted, point_along(a, SHARES[i]),
                                                   side_range(&b->side), snap);
        // Next to a vertex the sides may be as far apart as its corners.
        bool at_end = foot.t == b->side.start || foot.t == b->side.end;
        if (foot.distance > (at_end ? 2 * snap : snap)) return false;
    }
    return numbered || (stays_near(a, b, WAVERING * snap) && stays_near(b, a, WAVERING * snap));
}

// Names each use's edge by the order of its first use.
static bool match_uses(Context *ctx, const StitchCurves *curves, EdgeUse *uses, size_t count) {
    DisjointSets edges;
    if (!sets_create(ctx, count, &edges)) return false;
    qsort(uses, count, sizeof *uses, by_ends);
    // Numbered uses come first, and need be compared only within their number.
    for (EdgeUse *b = uses, *first = uses, *numbered = uses; b < uses + count; b++) {
        if (ends_key(b) != ends_key(first)) first = numbered = b;
        if (b->curve->number != numbered->curve->number) numbered = b;
        for (const EdgeUse *a = b->curve->number == NO_INDEX ? first : numbered;
             a < b && !b->is_point; a++) {
            if (!context_poll(ctx)) return false;
            if (sets_find(edges, (uint32_t)a->order) != sets_find(edges, (uint32_t)b->order) &&
                take_same_way(curves, a, b))
                sets_join(edges, (uint32_t)a->order, (uint32_t)b->order);
        }
    }
    for (size_t i = 0; i < count; i++)
        uses[i].side.edge = sets_find(edges, (uint32_t)uses[i].order);
    qsort(uses, count, sizeof *uses, by_edge);
    return true;
}

static bool runs_against(const EdgeUse *use, const EdgeUse *first) {
    if (first->from != first->to) return use->from != first->from;
    Vec3 early = point_along(first, 0.25);
    return vec3_distance(point_along(use, 0.75), early) <
           vec3_distance(point_along(use, 0.25), early);
}

static void gather_edges(const Vertices *vertices, const EdgeUse *uses, Stitching *stitching) {
    const EdgeUse *first = NULL;
    for (size_t i = 0; i < stitching->side_count; i++) {
        const EdgeUse *use = &uses[i];
        Coedge side = use->side;
        if (!first || side.edge != first->side.edge) {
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
    if (!uses || !stitching->edges || !stitching->sides || !match_uses(ctx, &curves, uses, count))
        return false;
    gather_edges(&vertices, uses, stitching);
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
