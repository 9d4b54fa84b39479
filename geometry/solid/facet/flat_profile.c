// Loops are flattened and triangulated. Chords may cross where their curves only came close, so
// they are snapped first, and the outline is read back from the triangles.
#include "geometry/solid/facet/flat_profile.h"

#include <stdlib.h>

#include "geometry/curve/descend.h"
#include "geometry/curve/flatten.h"
#include "geometry/mesh/half_edge.h"

// A curve's chord is judged at the points that cut it into so many parts.
#define CHORD_PARTS 4
// A crest within this share of a chord from its end is that end, to well within the precision of
// its foot.
#define SAME_SHARE 1e-9

typedef struct Pen {
    FlatProfile *section;
    DemandTree demands; // in the profile's plane and units, as the crests are
    Box *crest_boxes;
    BoxTree crests;
    const ProfileSegment *segment;
    Vec2 at;
} Pen;

static bool draw_to(Context *ctx, Pen *pen, Vec2 to, double t, bool ends_freely) {
    Chord chord = {pen->at, to, pen->segment, t, ends_freely};
    pen->at = to;
    return context_poll(ctx) &&
           context_allow_triangles(ctx, 2 * (double)pen->section->chords.count) &&
           ARRAY_PUSH(ctx, &pen->section->chords, chord);
}

static Vec2 arc_point(const ProfileSegment *arc, const Ring *ring, size_t step) {
    return vec2_add(arc->center, vec2_scale(ring_direction(ring, step), arc->radius));
}

// A whole circle has no ends of its own to keep, and so has only the ring's steps.
static bool draw_arc(Context *ctx, Pen *pen, const Ring *ring, bool is_whole) {
    const ProfileSegment *arc = pen->segment;

    StepRange steps =
        is_whole ? (StepRange){1, ring->count - 1} : ring_steps_within(ring, arc_span(arc));
    Vec2 end = arc->to;
    if (is_whole) pen->at = end = arc_point(arc, ring, 0);
    for (size_t i = 0; i < steps.count; i++) {
        size_t step = steps.first + (arc->degrees < 0 ? steps.count - 1 - i : i);
        if (!draw_to(ctx, pen, arc_point(arc, ring, step), 0, !ring_shares_step(ring, step)))
            return false;
    }
    return draw_to(ctx, pen, end, 0, is_whole && !ring_shares_step(ring, 0));
}

// The parameter of a crest that lies on the curve within the range, or NAN.
static double find_crest(const Pen *pen, Interval range, Box box) {
    CurveFunction curve = {curve_jet, &pen->segment->curve, range};
    for (uint32_t cursor = 0, item; box_tree_next(&pen->crests, box, &cursor, &item);) {
        CurvePoint foot =
            curve_descend(curve, pen->crest_boxes[item].min, interval_at(range, 0.5), 0);
        double share = interval_share(range, foot.t);
        if (share > SAME_SHARE && share < 1 - SAME_SHARE) return foot.t;
    }
    return NAN;
}

// Divides a chord at its crests, and halves it until it meets the demands near it.
static bool draw_chord(Context *ctx, Pen *pen, Vec3 to, Interval range) {
    const Curve *curve = &pen->segment->curve;
    Vec3 from = vec3_from_xy(pen->at);
    double deflection = 0, middle = interval_at(range, 0.5);
    for (int i = 1; pen->demands.demands && i < CHORD_PARTS; i++) {
        Vec3 point = curve_jet(curve, interval_at(range, (double)i / CHORD_PARTS)).point;
        deflection = greater(deflection, segment_distance(from, to, point));
    }
    Box box = box_inflate(box_between(from, to), deflection);
    double crest = find_crest(pen, range, box_inflate(box, deflection));
    if (!isnan(crest))
        middle = crest;
    else if (middle <= range.low || middle >= range.high ||
             !demand_tree_forbids(&pen->demands, box, deflection))
        return draw_to(ctx, pen, vec3_xy(to), middle, false);
    return draw_chord(ctx, pen, curve_jet(curve, middle).point, (Interval){range.low, middle}) &&
           draw_chord(ctx, pen, to, (Interval){middle, range.high});
}

static bool draw_curve(Context *ctx, Pen *pen, double deflection) {
    Flattening flattening;
    if (!curve_flatten(ctx, &pen->segment->curve, deflection, &flattening)) return false;
    for (const CurveRun *run = flattening.runs; run < flattening.runs + flattening.run_count; run++)
        for (size_t i = 1; i < run->count; i++)
            if (!draw_chord(ctx, pen, run->points[i], (Interval){run->t[i - 1], run->t[i]}))
                return false;
    return true;
}

// A turned profile has half of the deflection.
static double profile_share(const Leaf *leaf) {
    return leaf_is_turned(leaf) ? 0.5 : 1;
}

static bool draw_segment(Context *ctx, const Model *model, const Leaf *leaf, Pen *pen,
                         bool is_alone) {
    const ProfileSegment *segment = pen->segment;
    pen->at = segment->from;
    if (segment->kind == SEGMENT_LINE) return draw_to(ctx, pen, segment->to, 0, false);
    if (segment->kind == SEGMENT_CURVE)
        return draw_curve(ctx, pen, leaf_deflection(model, leaf) * profile_share(leaf));
    return draw_arc(ctx, pen, &model->rings.list.items[segment->ring],
                    is_alone && segment_is_circle(segment));
}

static Demand flatten_demand(const Leaf *leaf, Demand demand) {
    Box local = affine_box(&leaf->frame.to_local, demand.box);
    Box flat = {{local.min.x, local.min.y, 0}, {local.max.x, local.max.y, 0}};
    if (leaf_is_turned(leaf))
        flat = (Box){{box_distance(flat, (Vec3){0}), local.min.z, 0},
                     {vec3_length(vec3_max(flat.max, vec3_scale(flat.min, -1))), local.max.z, 0}};
    return (Demand){flat, demand.deflection / leaf->max_scale * profile_share(leaf)};
}

// Only curves heed these. Arcs follow their rings.
static bool flatten_demands(Context *ctx, const Model *model, const Leaf *leaf, DemandTree *tree) {
    const DemandArray *demands = &leaf_family(model, leaf)->demands;
    DemandArray flat = {0};
    for (size_t i = 0; leaf->surface >= SURFACE_REVOLVED && i < demands->count; i++)
        if (!context_poll(ctx) ||
            (box_overlaps(demands->items[i].box, leaf->box) &&
             !ARRAY_PUSH(ctx, &flat, flatten_demand(leaf, demands->items[i]))))
            return false;
    return demand_tree_build(ctx, &flat, tree);
}

static bool flatten_crests(Context *ctx, const Model *model, const Leaf *leaf, Pen *pen) {
    const Vec3Array *crests = &leaf_family(model, leaf)->crests;
    if (crests->count == 0 || leaf_is_turned(leaf)) return true;
    pen->crest_boxes = NEW(ctx, Box, crests->count);
    if (!pen->crest_boxes) return false;
    for (size_t i = 0; i < crests->count; i++)
        pen->crest_boxes[i] =
            box_around(vec3_from_xy(vec3_xy(frame_local(&leaf->frame, crests->items[i]))), 0);
    return box_tree_build(ctx, pen->crest_boxes, crests->count, &pen->crests);
}

// Each chord starts at the point with its own number.
static bool draw_loops(Context *ctx, const Model *model, const Leaf *leaf, FlatProfile *section,
                       PolygonMesh *polygon_mesh) {
    bool starts_loop = true;
    Pen pen = {section};
    if (!flatten_demands(ctx, model, leaf, &pen.demands) || !flatten_crests(ctx, model, leaf, &pen))
        return false;
    for (size_t i = 0; i < leaf->segments.count; i++) {
        pen.segment = &leaf->segments.items[i];
        if (!draw_segment(ctx, model, leaf, &pen, starts_loop && pen.segment->ends_loop))
            return false;
        starts_loop = pen.segment->ends_loop;
        uint32_t first = (uint32_t)polygon_mesh->points.count,
                 end = (uint32_t)section->chords.count;
        for (uint32_t k = first; starts_loop && k < end; k++) {
            Vec2 from = section->chords.items[k].from;
            if (leaf_is_turned(leaf) && from.x <= polygon_mesh->snap) from.x = 0;
            if (!ARRAY_PUSH(ctx, &polygon_mesh->points, vec3_from_xy(from)) ||
                (end - first > 1 && !ARRAY_PUSH(ctx, &polygon_mesh->edges,
                                                (DirectedEdge){k, k + 1 < end ? k + 1 : first, k})))
                return false;
        }
    }
    return polygon_mesh_end_polygon(ctx, polygon_mesh, 0, 2);
}

static int by_chord(const void *first, const void *second) {
    const DirectedEdge *a = first, *b = second;
    if (a->source != b->source) return compare_numbers(a->source, b->source);
    return a->from != b->from ? compare_numbers(a->from, b->from) : compare_numbers(a->to, b->to);
}

static bool find_outline(Context *ctx, const PolygonMesh *drawn, FlatProfile *section) {
    IndexMap chords = {0};
    for (size_t i = 0; i < drawn->edges.count; i++) {
        DirectedEdge edge = drawn->edges.items[i];
        uint32_t *chord = index_map_entry(ctx, &chords, edge_key(edge.from, edge.to));
        if (!chord) return false;
        *chord = edge.source;
    }
    PolygonMesh filled = {0};
    for (size_t i = 0; i < section->triangles.count; i++)
        if (!edges_add_triangle(ctx, &filled.edges, section->triangles.items[i])) return false;
    if (!polygon_mesh_end_polygon(ctx, &filled, 0, 2)) return false;
    section->edges = filled.edges;
    for (size_t i = 0; i < section->edges.count; i++) {
        DirectedEdge *edge = &section->edges.items[i];
        edge->source = index_map_get(&chords, edge_key(edge->from, edge->to));
        if (edge->source == NO_INDEX)
            return FAIL(ctx, STATUS_NOT_CONVERGED, "a profile's loops could not be told apart");
    }
    if (section->edges.items)
        qsort(section->edges.items, section->edges.count, sizeof(DirectedEdge), by_chord);
    return true;
}

bool section_create(Context *ctx, const Model *model, const Leaf *leaf, FlatProfile *section) {
    *section = (FlatProfile){0};
    Box own = leaf->own_box;
    if (!leaf_is_turned(leaf)) own.max.z = 0;
    PolygonMesh polygon_mesh = {
        .snap = greater(lesser(model->snap / leaf->max_scale, 2 * precision_at(box_magnitude(own))),
                        rounding_at(box_magnitude(own)))};
    if (!draw_loops(ctx, model, leaf, section, &polygon_mesh) ||
        !polygon_mesh_snap(ctx, &polygon_mesh))
        return false;
    section->points = polygon_mesh.points;
    return polygon_mesh.polygons.count == 0 ||
           (polygon_fill(ctx, &polygon_mesh, polygon_mesh.polygons.items[0], FILL_POSITIVE,
                         &section->triangles) &&
            find_outline(ctx, &polygon_mesh, section));
}
