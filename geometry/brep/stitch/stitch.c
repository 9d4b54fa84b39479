// Between their vertices, stretches of rim that have the same ends and take the same way are the
// sides of one edge.
#include "geometry/brep/stitch/stitch.h"

#include <stdlib.h>

#include "geometry/brep/stitch/curves.h"
#include "geometry/mesh/half_edge.h"

// A stretch that returns to its vertex is a point if it is no longer than this many reaches.
#define POINT_LENGTH 6

// Sides of one number are one edge unless they part by this share of their length.
#define PARTING 0.1

// Unnumbered sides that agree where they are compared may waver by this many reaches in between.
#define WAVERING 3

typedef struct Stretch {
    EdgeSide side;
    const RimSeam *seam;
    uint32_t from, to; // vertices
    Interval lengths;  // along the rim
    bool is_point;
    size_t order; // makes sorting stable
} Stretch;

static uint64_t ends_key(const Stretch *stretch) {
    return edge_key(stretch->from, stretch->to);
}

static int by_ends(const void *a, const void *b) {
    const Stretch *first = a, *second = b;
    if (ends_key(first) != ends_key(second)) return ends_key(first) < ends_key(second) ? -1 : 1;
    return first->order < second->order ? -1 : 1;
}

static int by_edge(const void *a, const void *b) {
    const Stretch *first = a, *second = b;
    if (first->side.edge != second->side.edge) return first->side.edge < second->side.edge ? -1 : 1;
    return first->order < second->order ? -1 : 1;
}

static Stretch *list_stretches(Context *ctx, const Seams *seams, const Vertices *vertices) {
    Stretch *stretches = NEW(ctx, Stretch, vertices->stops.count - seams->count);
    for (size_t i = 1, count = 0; stretches && i < vertices->stops.count; i++) {
        Stop from = vertices->stops.items[i - 1], to = vertices->stops.items[i];
        if (from.seam != to.seam) continue;
        const RimSeam *seam = &seams->items[from.seam];
        Stretch stretch = {{&seam->rim, from.t, to.t},
                           seam,
                           sets_find(vertices->corners, from.corner),
                           sets_find(vertices->corners, to.corner),
                           {rim_length_at(&seam->rim, from.t), rim_length_at(&seam->rim, to.t)},
                           .order = count};
        double longest =
            greater(POINT_LENGTH * seam->reach, box_diagonal(vertices->extents[stretch.from]));
        stretch.is_point =
            stretch.from == stretch.to &&
            (seam->rim.border->collapses || interval_width(stretch.lengths) <= longest);
        stretches[count++] = stretch;
    }
    return stretches;
}

static Vec3 point_along(const Stretch *stretch, double share) {
    const Rim *rim = stretch->side.rim;
    return rim_point(rim, rim_parameter_at(rim, interval_at(stretch->lengths, share)));
}

// Catches a notch that lies between the few points at which sides are compared closely.
static bool stays_near(const Stretch *a, const Stretch *b, double reach) {
    const Rim *rim = a->side.rim, *other = b->side.rim;
    for (const RimSample *at = rim->samples; at < rim->samples + rim->count; at++) {
        if (at->t <= a->side.start || at->t >= a->side.end) continue;
        double share = interval_share(a->lengths, at->length);
        CurvePoint foot = {.distance = INFINITY};
        for (int backward = 0; backward < 2 && foot.distance > reach; backward++) {
            double guess =
                rim_parameter_at(other, interval_at(b->lengths, backward ? 1 - share : share));
            foot = rim_descend(other, at->point, guess, side_range(&b->side));
        }
        if (foot.distance > reach &&
            rim_nearest(other, at->point, side_range(&b->side), reach).distance > reach)
            return false;
    }
    return true;
}

static bool take_same_way(const Seams *seams, const Stretch *a, const Stretch *b) {
    // Uneven shares, so that no symmetry of the shapes can fool them all.
    static const double SHARES[] = {0.47, 0.11, 0.29, 0.68, 0.87};
    double reach = seams_reach(seams, a->seam, b->seam);
    if (reach < 0 || a->is_point || b->is_point) return false;
    double length_a = interval_width(a->lengths), length_b = interval_width(b->lengths);
    if (lesser(length_a, length_b) < greater(length_a, length_b) / 2 - POINT_LENGTH * reach)
        return false;
    bool numbered = a->seam->number != NO_INDEX && b->seam->number != NO_INDEX;
    if (numbered) reach = greater(reach, PARTING * length_a);
    for (size_t i = 0; i < (numbered ? 1 : COUNT_OF(SHARES)); i++) {
        CurvePoint foot =
            rim_nearest(b->side.rim, point_along(a, SHARES[i]), side_range(&b->side), reach);
        // Next to a vertex the sides may be as far apart as its corners.
        bool at_end = foot.t == b->side.start || foot.t == b->side.end;
        if (foot.distance > (at_end ? 2 * reach : reach)) return false;
    }
    return numbered || (stays_near(a, b, WAVERING * reach) && stays_near(b, a, WAVERING * reach));
}

// Names each stretch's edge by the order of its first stretch.
static bool match_stretches(Context *ctx, const Seams *seams, Stretch *stretches, size_t count) {
    DisjointSets edges;
    if (!sets_create(ctx, count, &edges)) return false;
    qsort(stretches, count, sizeof *stretches, by_ends);
    for (Stretch *b = stretches, *first = stretches; b < stretches + count; b++) {
        if (ends_key(b) != ends_key(first)) first = b;
        for (const Stretch *a = first; a < b && !b->is_point; a++) {
            if (!context_poll(ctx)) return false;
            if (sets_find(edges, (uint32_t)a->order) != sets_find(edges, (uint32_t)b->order) &&
                take_same_way(seams, a, b))
                sets_join(edges, (uint32_t)a->order, (uint32_t)b->order);
        }
    }
    for (size_t i = 0; i < count; i++)
        stretches[i].side.edge = sets_find(edges, (uint32_t)stretches[i].order);
    qsort(stretches, count, sizeof *stretches, by_edge);
    return true;
}

static bool runs_against(const Stretch *stretch, const Stretch *first) {
    if (first->from != first->to) return stretch->from != first->from;
    Vec3 early = point_along(first, 0.25);
    return vec3_distance(point_along(stretch, 0.75), early) <
           vec3_distance(point_along(stretch, 0.25), early);
}

static void gather_edges(const Vertices *vertices, const Stretch *stretches, Stitching *stitching) {
    const Stretch *first = NULL;
    for (size_t i = 0; i < stitching->side_count; i++) {
        const Stretch *stretch = &stretches[i];
        EdgeSide side = stretch->side;
        if (!first || side.edge != first->side.edge) {
            first = stretch;
            Box from = vertices->extents[first->from], to = vertices->extents[first->to];
            stitching->edges[stitching->edge_count++] = (ModelEdge){
                {box_center(from), box_center(to)}, first->is_point, 0, &stitching->sides[i]};
        } else if (runs_against(stretch, first)) {
            side = (EdgeSide){side.rim, side.end, side.start};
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
        widest = greater(widest, stop.corner / 2 == stop.seam ? 2 * move : move);
    }
    return widest;
}

bool sheets_stitch(Context *ctx, const SheetList *sheets, double tolerance, Stitching *stitching) {
    // Rims that are equal but for rounding are always joined.
    for (size_t i = 0; i < sheets->count; i++) {
        Box extent = surface_control_box(&sheets->items[i].surface);
        tolerance = greater(tolerance, COMPOUND_ROUNDING * box_magnitude(extent));
    }
    Seams seams;
    Vertices vertices;
    if (!seams_create(ctx, sheets, tolerance, &seams) ||
        !seams_find_vertices(ctx, &seams, &vertices))
        return false;

    size_t count = vertices.stops.count - seams.count;
    Stretch *stretches = list_stretches(ctx, &seams, &vertices);
    *stitching = (Stitching){.side_count = count,
                             .edges = NEW(ctx, ModelEdge, count),
                             .sides = NEW(ctx, EdgeSide, count),
                             .tolerance = tolerance,
                             .max_gap = widest_gap(&vertices)};
    if (!stretches || !stitching->edges || !stitching->sides ||
        !match_stretches(ctx, &seams, stretches, count))
        return false;
    gather_edges(&vertices, stretches, stitching);
    return true;
}

ptrdiff_t edge_balance(const ModelEdge *edge, const Sheet *sheet) {
    ptrdiff_t balance = 0;
    for (const EdgeSide *side = edge->sides; side < edge->sides + edge->side_count; side++)
        if (!sheet || side->rim->sheet == sheet)
            balance += (side->start < side->end) != side->rim->sheet->reversed ? 1 : -1;
    return edge->is_point ? 0 : balance;
}

bool sheets_are_closed(Context *ctx, const SheetList *sheets, double tolerance, bool *closed) {
    SCRATCH(scratch, ctx);
    Stitching stitching;
    bool ok = sheets_stitch(&scratch, sheets, tolerance, &stitching);
    *closed = ok;
    for (size_t i = 0; ok && i < stitching.edge_count; i++)
        *closed = *closed && edge_balance(&stitching.edges[i], NULL) == 0;
    return ok;
}
