// A sliver is thinner than the tolerance, so along it runs a knife edge or a narrow face. Those
// edges are probed against the exact solid.
#include "geometry/solid/boolean/slivers.h"

#include "geometry/solid/boolean/crease.h"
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
// The share of it by which a test moves into a face. More would leave no room for the deflection.
#define INTO_FACE 0.35

// Beside a sliver, the deflection falls to within these shares of what it was. A smaller step would
// take more rounds, and a larger one would be spent on all that is near the sliver.
#define MILDEST_REFINEMENT (1.0 / 3)
#define HARSHEST_REFINEMENT (1.0 / 16)
// The share of the gap between two faces that the facets of each may take.
#define SHARE_OF_GAP 0.4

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
static Vec3 find_witness(const Search *search, const Sliver *sliver) {
    const Model *model = search->model;
    Crease crease = crease_of(search->boundary, sliver->edge);
    Vec3 point = sliver->point;
    if (crease_project(model, &crease, &point) &&
        vec3_distance(point, sliver->point) < (1 - WITNESS_RADIUS) * model->tolerance)
        return point;
    return support_foot(model, crease.supports[1], sliver->point);
}

// Whether the exact solid has an inside and an outside just beside the face on the left of a
// half-edge. Two points tell, taken a little way into the face, where even a cusp has some
// thickness.
static bool face_shows_near(const Search *search, uint32_t edge, Vec3 point) {
    const Model *model = search->model;
    const BoundaryMesh *boundary = search->boundary;
    Crease crease = crease_of(boundary, edge);
    Vec3 from = start_of(boundary, edge),
         along = vec3_unit(vec3_sub(start_of(boundary, half_edge_next(edge)), from));
    Vec3 inward =
        vec3_unit(vec3_cross(support_tangent(model, crease.supports[0], point).normal, along));
    // The slant keeps it off any plane that the edge crosses squarely.
    Vec3 step = vec3_add_scaled(inward, along, vec3_equal(point, from) ? INTO_FACE : -INTO_FACE);
    Vec3 foot = support_foot(model, crease.supports[0],
                             vec3_add_scaled(point, step, INTO_FACE * model->tolerance));
    double height = lesser(fabs(support_tangent(model, crease.supports[1], foot).height) / 2,
                           WITNESS_RADIUS * model->tolerance);
    if (height <= model->snap || vec3_distance(foot, point) + height > model->tolerance)
        return false;
    Vec3 offset = vec3_scale(support_tangent(model, crease.supports[0], foot).normal, height);
    const Implicit *implicit = &search->implicit;
    return implicit_contains(implicit, implicit->formula.items, vec3_add(foot, offset)) !=
           implicit_contains(implicit, implicit->formula.items, vec3_sub(foot, offset));
}

// Searching all round a probe is slow between faces that nearly coincide. It is spared if one of
// them shows there, if a witness is on the boundary, or if the segment is already known to stray.
static bool locate_probe(Context *ctx, Search *search, const Sliver *sliver, Side *side) {
    *side = SIDE_BOUNDARY;
    if (face_shows_near(search, sliver->edge, sliver->point) ||
        face_shows_near(search, search->boundary->twins[sliver->edge], sliver->point))
        return true;
    double tolerance = search->model->tolerance;
    double radius = WITNESS_RADIUS * tolerance + search->model->snap;
    Vec3 witness = find_witness(search, sliver);
    uint64_t segment = segment_of(search->boundary, sliver->edge);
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
    Sliver sliver = {.edge = edge};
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
    Box focus = box_empty();
    for (size_t i = 0; i < search->borders.count; i++) {
        uint32_t edge = search->borders.items[i];
        if (!context_poll(ctx)) return false;
        if (!is_knife_edge(search, edge) && !is_on_narrow_face(search, edge)) continue;
        search->borders.items[count++] = edge;
        focus = box_union(focus, box_between(start_of(search->boundary, edge),
                                             start_of(search->boundary, half_edge_next(edge))));
    }
    if (count == 0) return true;
    focus = box_inflate(focus, THICKEST_SLIVER * model->tolerance);
    search->is_near = NEW_ZEROED(scratch, bool, search->boundary->mesh.vertex_count);
    if (!search->is_near ||
        !implicit_from_solid(scratch, model->solid,
                             (ShellUse){.radius = model->tolerance, .focus = &focus},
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

// How far the facet on the left of an edge stands out into the sliver, or back from the slit.
static double facet_error(const Model *model, const BoundaryMesh *boundary, uint32_t edge,
                          bool is_slit) {
    Vec3 from = start_of(boundary, edge), to = start_of(boundary, half_edge_next(edge));
    double error = 0;
    for (int i = 0; i <= 2; i++) {
        double height =
            support_tangent(model, boundary->supports[edge / 3], vec3_lerp(from, to, i / 2.0))
                .height;
        error = greater(error, is_slit ? -height : height);
    }
    return error;
}

// The gap between the exact faces at the sliver, or a tolerance from their crease if they have one.
static double gap_to_keep(const Model *model, const Crease *crease, Vec3 point) {
    Tangent a = support_tangent(model, crease->supports[0], point);
    Tangent b = support_tangent(model, crease->supports[1], point);
    return crease_project(model, crease, &point)
               ? vec3_length(vec3_cross(a.normal, b.normal)) * model->tolerance
               : fabs(a.height + b.height);
}

// An edge of one leaf that lies in a curved face of another stands out beyond any facets but those
// that have an edge there too.
static bool meet_crest(Context *ctx, const BoundaryMesh *boundary, uint32_t edge, Model *model) {
    Vec3 crest = start_of(boundary, half_edge_previous(boundary->twins[edge]));
    const SupportSurface *support = boundary->supports[edge / 3];
    return fabs(support_tangent(model, support, crest).height) >
               WITNESS_RADIUS * model->tolerance + model->snap ||
           model_add_step(ctx, model, support, crest);
}

bool refine_slivers(Context *ctx, const BoundaryMesh *boundary, const SliverArray *slivers,
                    Model *model) {
    for (const Sliver *sliver = slivers->items; sliver < slivers->items + slivers->count;
         sliver++) {
        Crease crease = crease_of(boundary, sliver->edge);
        uint32_t edges[] = {sliver->edge, boundary->twins[sliver->edge]};
        double wanted = SHARE_OF_GAP * gap_to_keep(model, &crease, sliver->point);
        for (int k = 0; k < 2; k++) {
            double error = facet_error(model, boundary, edges[k], sliver->is_slit);
            Refinement refinement = {
                {start_of(boundary, edges[0]), start_of(boundary, edges[1])},
                model->tolerance,
                clamp(wanted, HARSHEST_REFINEMENT * error, MILDEST_REFINEMENT * error)};
            if (!context_poll(ctx) || (error > model->snap &&
                                       (!model_refine(ctx, model, crease.supports[k], refinement) ||
                                        !meet_crest(ctx, boundary, edges[k], model))))
                return false;
        }
    }
    return model_count_steps(ctx, model);
}
