// A sliver is thinner than the tolerance, so along it runs a knife edge or a narrow face. Those
// edges are probed against the exact solid. Finer facets part faces that have a gap between them or
// touch at a point. Where they touch along a line none would, so the outer one is faceted from
// outside.
#include "geometry/solid/boolean/slivers.h"

#include "geometry/solid/boolean/crease.h"
#include "geometry/solid/boolean/refine.h"
#include "geometry/solid/implicit/from_solid.h"
#include "geometry/solid/query/locate.h"

// Normals more opposed than this (6 degrees) make a knife edge. refine.c follows any blunter one.
#define KNIFE_COSINE (-0.9945)

// In tolerances: the deflections of two faces, and the distance between the probes of a short edge.
#define THICKEST_SLIVER 2
#define PROBE_SPACING 2

#define MOST_PROBES 16 // on one edge

// The share of the tolerance within which a witness must be of the exact boundary.
#define WITNESS_RADIUS 1e-4

// The deflection that is asked for falls by this much in each round.
#define REFINEMENT 8
#define MAX_SLIVER_ROUNDS 6

// The share of the tolerance left for a torus's deflection, once it is moved out by more than that.
#define OUTSIDE_TORUS_DEFLECTION 0.5

// What a vertex lies on, if not the segment between the two faces of an edge_key.
#define WITHIN_A_FACE 0
#define AT_A_CORNER UINT64_MAX

typedef struct Search {
    const Model *model;
    const BoundaryMesh *boundary;
    uint64_t *segments; // of each vertex
    IndexArray borders; // half-edges with another face, a curved one, across them
    Implicit implicit;
    CellRoom room;
    bool *is_near;   // for each vertex: it has been found within tolerance
    IndexMap strays; // the segments that have been found out of it
} Search;

static const SupportSurface *support_across(const BoundaryMesh *boundary, uint32_t edge) {
    return boundary->supports[boundary->twins[edge] / 3];
}

static Vec3 start_of(const BoundaryMesh *boundary, uint32_t edge) {
    return boundary->mesh.positions[boundary->mesh.indices[edge]];
}

static uint64_t segment_of(const BoundaryMesh *boundary, uint32_t edge) {
    return edge_key(boundary->supports[edge / 3]->face, support_across(boundary, edge)->face);
}

static bool find_borders(Context *ctx, Search *search) {
    const BoundaryMesh *boundary = search->boundary;
    search->segments = NEW_ZEROED(ctx, uint64_t, boundary->mesh.vertex_count);
    if (!search->segments) return false;
    for (uint32_t edge = 0; edge < 3 * boundary->mesh.triangle_count; edge++) {
        const SupportSurface *across = support_across(boundary, edge);
        if (edge % 3 == 0 && !context_poll(ctx)) return false;
        if (across->face == boundary->supports[edge / 3]->face) continue;
        uint64_t *segment = &search->segments[boundary->mesh.indices[edge]];
        bool is_alone = *segment == WITHIN_A_FACE || *segment == segment_of(boundary, edge);
        *segment = is_alone ? segment_of(boundary, edge) : AT_A_CORNER;
        if (!support_is_plane(across) && !ARRAY_PUSH(ctx, &search->borders, edge)) return false;
    }
    return true;
}

static bool is_knife_edge(const Search *search, uint32_t edge) {
    const BoundaryMesh *boundary = search->boundary;
    const SupportSurface *own = boundary->supports[edge / 3],
                         *across = support_across(boundary, edge);
    if (own->leaf == across->leaf || (!support_is_plane(own) && edge > boundary->twins[edge]))
        return false;
    Vec3 middle =
        vec3_lerp(start_of(boundary, edge), start_of(boundary, half_edge_next(edge)), 0.5);
    return vec3_dot(support_tangent(search->model, own, middle).normal,
                    support_tangent(search->model, across, middle).normal) < KNIFE_COSINE;
}

// Whether the triangle reaches another segment without leaving the face across this edge behind.
static bool is_on_narrow_face(const Search *search, uint32_t edge) {
    const BoundaryMesh *boundary = search->boundary;
    uint32_t apex = half_edge_previous(edge);
    uint64_t segment = search->segments[boundary->mesh.indices[apex]];
    if (segment == WITHIN_A_FACE || segment == segment_of(boundary, edge)) return false;
    Tangent tangent =
        support_tangent(search->model, support_across(boundary, edge), start_of(boundary, apex));
    return fabs(tangent.height) <= THICKEST_SLIVER * search->model->tolerance;
}

// A point of the exact faces beside a probe: on their crease if that is near, or else on one.
static Vec3 find_witness(const Model *model, const Sliver *sliver) {
    Crease crease = {.supports = {sliver->supports[0], sliver->supports[1]}};
    Vec3 point = sliver->point;
    if (crease_project(model, &crease, &point) &&
        vec3_distance(point, sliver->point) < (1 - WITNESS_RADIUS) * model->tolerance)
        return point;
    return support_foot(model, sliver->supports[1], sliver->point);
}

// Searching all round a probe is slow between faces that nearly coincide. It is spared if a witness
// is on the boundary, or if the segment is already known to stray.
static bool locate_probe(Context *ctx, Search *search, const Sliver *sliver, Side *side) {
    double tolerance = search->model->tolerance;
    double radius = WITNESS_RADIUS * tolerance + search->model->snap;
    Vec3 witness = find_witness(search->model, sliver);
    uint64_t segment = edge_key(sliver->supports[0]->face, sliver->supports[1]->face);
    if (vec3_distance(witness, sliver->point) + radius <= tolerance) {
        if (!implicit_locate(ctx, &search->implicit, witness, radius, &search->room, side))
            return false;
        if (*side == SIDE_BOUNDARY || index_map_get(&search->strays, segment) != NO_INDEX)
            return true;
    }
    if (!implicit_locate(ctx, &search->implicit, sliver->point, tolerance, &search->room, side))
        return false;
    if (*side == SIDE_BOUNDARY) return true;
    uint32_t *entry = index_map_entry(ctx, &search->strays, segment);
    if (entry) *entry = 0;
    return entry;
}

// Adds the edge's first probe that strays, if any does.
static bool probe_edge(Context *ctx, Context *scratch, Search *search, uint32_t edge,
                       SliverArray *slivers) {
    const BoundaryMesh *boundary = search->boundary;
    const uint32_t *indices = boundary->mesh.indices;
    Vec3 from = start_of(boundary, edge), to = start_of(boundary, half_edge_next(edge));
    double spacing = PROBE_SPACING * search->model->tolerance;
    int steps = (int)clamp(ceil(vec3_distance(from, to) / spacing), 1, MOST_PROBES - 1);
    Sliver sliver = {.edge = box_between(from, to),
                     .supports = {boundary->supports[edge / 3], support_across(boundary, edge)}};
    bool *is_near[] = {&search->is_near[indices[edge]],
                       &search->is_near[indices[half_edge_next(edge)]]};
    for (int i = *is_near[0]; i <= steps - *is_near[1]; i++) {
        Side side;
        sliver.point = vec3_lerp(from, to, (double)i / steps);
        if (!context_poll(ctx) || !locate_probe(scratch, search, &sliver, &side)) return false;
        sliver.is_slit = side == SIDE_INSIDE;
        if (side != SIDE_BOUNDARY) return ARRAY_PUSH(ctx, slivers, sliver);
    }
    *is_near[0] = *is_near[1] = true;
    return true;
}

static bool probe_borders(Context *ctx, Context *scratch, Search *search, SliverArray *slivers) {
    const Model *model = search->model;
    size_t count = 0;
    for (size_t i = 0; i < search->borders.count; i++) {
        uint32_t edge = search->borders.items[i];
        if (!context_poll(ctx)) return false;
        if (is_knife_edge(search, edge) || is_on_narrow_face(search, edge))
            search->borders.items[count++] = edge;
    }
    if (count == 0) return true;
    search->is_near = NEW_ZEROED(scratch, bool, search->boundary->mesh.vertex_count);
    if (!search->is_near ||
        !implicit_from_solid(scratch, model->solid, (ShellUse){.radius = model->tolerance},
                             &search->implicit))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!probe_edge(ctx, scratch, search, search->borders.items[i], slivers)) return false;
    return true;
}

bool find_slivers(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                  SliverArray *slivers) {
    *slivers = (SliverArray){0};
    if (!model_may_have_slivers(model)) return true;
    SCRATCH(scratch, ctx);
    Search search = {model, boundary};
    return find_borders(&scratch, &search) && probe_borders(ctx, &scratch, &search, slivers);
}

// The first ring of the family that a face takes its steps from, or NULL.
static Ring *ring_family_of(const Model *model, const SupportSurface *support) {
    uint32_t ring = support->ring;
    return ring == NO_INDEX ? NULL : &model->rings.items[model->rings.items[ring].family];
}

// Whether moving the face away from its ring's axis would thin the sliver, or close the slit.
static bool is_outer_face(const Model *model, const Sliver *sliver, const SupportSurface *support) {
    Vec2 spoke = vec3_xy(frame_local(support->surface.frame, sliver->point));
    Vec3 outward = affine_vector(&support->surface.frame->to_world, vec3_from_xy(spoke));
    return (vec3_dot(support_tangent(model, support, sliver->point).normal, outward) > 0) ==
           sliver->is_slit;
}

// Has the face on one side of a sliver faceted from outside, if that would help and can be done.
static bool facet_from_outside(Model *model, const Sliver *sliver, int side) {
    const SupportSurface *support = sliver->supports[side];
    Leaf *leaf = &model->leaves.items[support->leaf];
    if (leaf->surface == SURFACE_TORUS) {
        if ((leaf->polarity > 0) != sliver->is_slit) return false;
        Leaf *family = leaf_family(model, leaf);
        family->deflection =
            lesser(family->deflection, OUTSIDE_TORUS_DEFLECTION * model->tolerance);
        leaf->is_outside = true;
        return true;
    }
    Ring *family = ring_family_of(model, support);
    if (!family || family == ring_family_of(model, sliver->supports[!side]) ||
        leaf->surface == SURFACE_SPHERE || !is_outer_face(model, sliver, support))
        return false;
    family->is_outside = true;
    return true;
}

bool avoid_slivers(Context *ctx, const SliverArray *slivers, int round, Model *model) {
    Vec3 at = slivers->items->point;
    if (round == MAX_SLIVER_ROUNDS)
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "near (%g, %g, %g), faces only just touch, and the mesh could not be "
                    "brought within %g of the solid; let them overlap or part by more",
                    at.x, at.y, at.z, model->tolerance);
    double deflection = model->tolerance / pow(REFINEMENT, round + 1);
    for (const Sliver *sliver = slivers->items; sliver < slivers->items + slivers->count;
         sliver++) {
        bool is_parted = facet_from_outside(model, sliver, 0);
        is_parted |= facet_from_outside(model, sliver, 1);
        if (!context_poll(ctx)) return false;
        if (is_parted && round == 0) continue;
        Demand demand = {box_inflate(sliver->edge, model->tolerance + box_diagonal(sliver->edge)),
                         deflection};
        if (!ask_for_deflection(ctx, model, sliver->supports[0], demand) ||
            !ask_for_deflection(ctx, model, sliver->supports[1], demand))
            return false;
    }
    return model_count_steps(ctx, model);
}
