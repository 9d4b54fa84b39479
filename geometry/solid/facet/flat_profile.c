// Loops are flattened and triangulated. Chords may cross where their curves only came close, so
// they are snapped first, and the outline is read back from the triangles.
#include "geometry/solid/facet/flat_profile.h"

#include <stdlib.h>

#include "geometry/curve/flatten.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/solid/facet/body.h"

// A step within this share of a step from the end of an arc is that end.
#define SAME_STEP 1e-6

StepRange ring_steps_within(const Ring *ring, double start, double degrees) {
    double stride = degrees < 0 ? -1 : 1, per_degree = stride * ring->quarter / 90;
    double first = ceil((start - ring->phase) * per_degree + SAME_STEP);
    double last = floor((start + degrees - ring->phase) * per_degree - SAME_STEP);
    return (StepRange){stride * first, stride, (size_t)greater(last - first + 1, 0)};
}

typedef struct Pen {
    FlatProfile *section;
    const ProfileSegment *segment;
    Vec2 at;
} Pen;

static bool draw_to(Context *ctx, Pen *pen, Vec2 to, double t) {
    Chord chord = {pen->at, to, pen->segment, t};
    pen->at = to;
    return context_poll(ctx) && ARRAY_PUSH(ctx, &pen->section->chords, chord);
}

static Vec2 arc_point(const ProfileSegment *arc, const Ring *ring, double step) {
    return vec2_add(arc->center, vec2_scale(ring_direction(ring, step), arc->radius));
}

// A whole circle has no ends of its own to keep, and so has only the ring's steps.
static bool draw_arc(Context *ctx, Pen *pen, const Ring *ring, bool is_whole) {
    const ProfileSegment *arc = pen->segment;
    StepRange steps =
        ring_steps_within(ring, degrees_of(vec2_sub(arc->from, arc->center)), arc->degrees);
    Vec2 end = arc->to;
    if (is_whole) {
        steps = (StepRange){steps.stride, steps.stride, 4 * (size_t)ring->quarter - 1};
        pen->at = end = arc_point(arc, ring, 0);
    }
    if (!context_allow_triangles(ctx, 2 * (double)(pen->section->chords.count + steps.count)))
        return false;
    for (size_t i = 0; i < steps.count; i++)
        if (!draw_to(ctx, pen, arc_point(arc, ring, steps.first + (double)i * steps.stride), 0))
            return false;
    return draw_to(ctx, pen, end, 0);
}

static bool draw_curve(Context *ctx, Pen *pen, double deflection) {
    Flattening flattening;
    if (!curve_flatten(ctx, &pen->segment->curve, deflection, &flattening)) return false;
    for (const CurveRun *run = flattening.runs; run < flattening.runs + flattening.run_count; run++)
        for (size_t i = 1; i < run->count; i++)
            if (!draw_to(ctx, pen, vec3_xy(run->points[i]), (run->t[i - 1] + run->t[i]) / 2))
                return false;
    return true;
}

static bool draw_segment(Context *ctx, const Model *model, const Leaf *leaf, Pen *pen,
                         bool is_whole) {
    const ProfileSegment *segment = pen->segment;
    double deflection = leaf_deflection(model, leaf) / (leaf_is_turned(leaf) ? 2 : 1);
    pen->at = segment->from;
    if (segment->kind == SEGMENT_LINE) return draw_to(ctx, pen, segment->to, 0);
    if (segment->kind == SEGMENT_CURVE) return draw_curve(ctx, pen, deflection);
    Ring ring = leaf_is_turned(leaf) ? (Ring){.quarter = quarter_steps(segment->radius, deflection)}
                                     : model->rings.items[segment->ring];
    if (leaf->is_outside) ring.swell = CLEARANCE * leaf_deflection(model, leaf) / segment->radius;
    return context_allow_triangles(ctx, ring.quarter) &&
           draw_arc(ctx, pen, &ring, is_whole && fabs(segment->degrees) < 540);
}

// Each chord starts at the point with its own number.
static bool draw_loops(Context *ctx, const Model *model, const Leaf *leaf, FlatProfile *section,
                       PolygonMesh *polygon_mesh) {
    bool starts_loop = true;
    for (size_t i = 0; i < leaf->segments.count; i++) {
        Pen pen = {section, &leaf->segments.items[i]};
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
