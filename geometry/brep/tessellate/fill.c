// The boundary is triangulated in the smooth face's parameters, and then seeded with each cell's
// lattice. Strips give the same more quickly, where they fit and need no refining.
#include "geometry/brep/tessellate/fill.h"

#include <stdlib.h>

#include "geometry/base/index_map.h"
#include "geometry/brep/tessellate/filling.h"
#include "geometry/brep/tessellate/strips.h"
#include "geometry/mesh/triangle.h"

// Seeds keep this many steps away from the boundary, where they would only make slivers.
#define SEED_CLEARANCE 0.3

// This far toward the middle of a smooth face, a pole's noise is left behind, but not its shape.
#define PAST_NOISE 1e-3
#define NOISY_ANGLE 0.4 // in radians: more than a surface turns over so short a way

static Vertex vertex_on_net(const SmoothFace *smooth, Vec2 uv) {
    SurfaceJet jet = smooth_face_jet(smooth, uv, 1);
    return (Vertex){jet.point, surface_normal(&smooth->surface, uv, &jet)};
}

static Vertex vertex_at(const Filling *filling, Vec2 uv) {
    const SmoothFace *smooth = filling->smooth;
    if (smooth->is_parallelogram)
        return (Vertex){parallelogram_point(smooth, uv), filling->flat_normal};
    if (filling->bands->revolved) {
        Vertex vertex;
        vertex.on_revolved =
            revolved_evaluate(filling->bands->revolved, uv, &vertex.position, &vertex.normal);
        return vertex;
    }
    return vertex_on_net(smooth, uv);
}

// `known` is the point's vertex, or NULL.
static bool add_vertex(Filling *filling, Vec2 uv, uint32_t edge, const Vertex *known,
                       uint32_t *index) {
    Metric metric = sizing_leaf(filling->sizing, uv)->metric;
    if (!triangulation_add_point(&filling->triangulation, uv, edge, metric, index)) return false;
    if (*index != filling->vertices.count) return true;
    Vertex vertex = known ? *known : vertex_at(filling, uv);
    return ARRAY_PUSH(filling->ctx, &filling->vertices, vertex) &&
           context_allow_triangles(filling->ctx, (double)*index - FRAME_POINTS - 2);
}

bool filling_add_point(Filling *filling, Vec2 uv, uint32_t edge, uint32_t *index) {
    return add_vertex(filling, uv, edge, NULL, index);
}

static void move_to_outline(Filling *filling, Vertex *vertex, const BoundaryPoint *point) {
    filling->widest_move =
        greater(filling->widest_move, vec3_distance(vertex->position, point->position));
    vertex->position = point->position;
}

// Coarse to fine along the boundary: in plain order, points on a line or a circle cost many flips.
static bool add_boundary_points(Filling *filling, const Boundary *boundary, uint32_t *indices) {
    Triangulation *triangulation = &filling->triangulation;
    size_t stride = 1;
    while (stride <= boundary->count)
        stride *= 2;
    for (; stride > 0; stride /= 2) {
        for (size_t i = stride - 1; i < boundary->count; i += 2 * stride) {
            const BoundaryPoint *point = &boundary->items[i];
            uint32_t near = i < stride ? 0 : triangulation->leaving.items[indices[i - stride]];
            uint32_t edge = triangulation_locate(triangulation, point->uv, near);
            if (!filling_add_point(filling, point->uv, edge, &indices[i])) return false;
            move_to_outline(filling, &filling->vertices.items[indices[i]], point);
        }
    }
    return true;
}

static bool triangulate_boundary(Filling *filling, const Boundary *boundary, uint32_t *indices) {
    Context *ctx = filling->ctx;
    Triangulation *triangulation = &filling->triangulation;
    if (!triangulation_create(ctx, filling->smooth->region.box, triangulation)) return false;
    while (filling->vertices.count < FRAME_POINTS)
        if (!ARRAY_PUSH(ctx, &filling->vertices, (Vertex){0})) return false;
    if (!add_boundary_points(filling, boundary, indices)) return false;

    for (size_t i = 0; i < boundary->count; i++) {
        if (!boundary_joins(boundary, i)) continue;
        const BoundaryPoint *point = &boundary->items[i];
        bool backward = point->side->end < point->side->start;
        if (!triangulation_add_segment(triangulation, indices[i - !backward], indices[i - backward],
                                       sizing_leaf(filling->sizing, point->uv)->metric))
            return false;
    }
    return triangulation_wind(triangulation);
}

// A surface that overshoots its pole by noise is inside out at the very end.
static void mend_pole_normal(const Mesher *mesher, const Filling *filling,
                             const BoundaryPoint *point, Vec3 *normal) {
    if (!mesher->stitching.edges[point->side->edge].is_point) return;
    Vec2 middle = vec3_xy(box_center(filling->smooth->box));
    Vec3 inner = vertex_at(filling, vec2_lerp(point->uv, middle, PAST_NOISE)).normal;
    if (vec3_dot(*normal, inner) < cos(NOISY_ANGLE)) *normal = inner;
}

static bool is_near_segment(const Triangulation *triangulation, uint32_t edge, Vec2 seed,
                            Vec2 step) {
    if (!triangulation->edges.items[edge].fixed) return false;
    Vec2 a = vec2_sub(triangulation->points.items[edge_from(triangulation, edge)], seed);
    Vec2 b = vec2_sub(triangulation->points.items[edge_to(triangulation, edge)], seed);
    return segment_distance((Vec3){a.x / step.x, a.y / step.y, 0},
                            (Vec3){b.x / step.x, b.y / step.y, 0}, (Vec3){0}) < SEED_CLEARANCE;
}

// Looks at the seed's own triangle and at its neighbours.
static bool has_room(const Triangulation *triangulation, uint32_t edge, Vec2 seed, Vec2 step) {
    if (triangulation->edges.items[edge].winding <= 0) return false;
    for (int i = 0; i < 3; i++, edge = edge_next(triangulation, edge)) {
        uint32_t side = edge ^ 1;
        for (int k = 0; k < 3; k++, side = edge_next(triangulation, side)) {
            if (is_near_segment(triangulation, side, seed, step)) return false;
            if (triangulation->edges.items[edge].fixed) break;
        }
    }
    return true;
}

// `*edge` is where to start looking, and then near the seed.
static bool add_seed(Filling *filling, Vec2 seed, Vec2 step, const Vertex *known, uint32_t *edge) {
    uint32_t index = 0;
    *edge = triangulation_locate(&filling->triangulation, seed, *edge);
    return context_poll(filling->ctx) && (!has_room(&filling->triangulation, *edge, seed, step) ||
                                          add_vertex(filling, seed, *edge, known, &index));
}

// A lattice takes in its cell's low sides but not its high ones, which are its neighbours'.
static bool seed_cell(Filling *filling, const SizingCell *cell, uint32_t *edge) {
    size_t steps_u = (size_t)cell_steps(cell, DIRECTION_U),
           steps_v = (size_t)cell_steps(cell, DIRECTION_V);
    Vec3 size = box_size(cell->box), low = filling->smooth->box.min;
    Vec2 step = {size.x / (double)steps_u, size.y / (double)steps_v};
    for (size_t i = cell->box.min.x == low.x; i < steps_u; i++) {
        for (size_t j = cell->box.min.y == low.y; j < steps_v; j++) {
            Vec2 seed = {cell->box.min.x + (double)i * step.x,
                         cell->box.min.y + (double)j * step.y};
            if (!add_seed(filling, seed, step, NULL, edge)) return false;
        }
    }
    return true;
}

static bool seed_ring(Filling *filling, const BandRing *ring, bool backward, uint32_t *edge) {
    const Revolved *revolved = filling->bands->revolved;
    size_t count = ring->meridians.count;
    Vec3 size = box_size(filling->smooth->box);
    Vec2 steps = uv_on_isocurve(revolved->around, (double)count + 1, (double)filling->bands->count);
    for (size_t i = 0; i < count; i++) {
        size_t index = backward ? count - 1 - i : i;
        Vertex vertex = vertex_on_ring(revolved, ring, index);
        if (!add_seed(filling, ring_uv(revolved, ring, index),
                      (Vec2){size.x / steps.x, size.y / steps.y}, &vertex, edge))
            return false;
    }
    return true;
}

// Rings are taken coarse to fine, and there and back, which keeps both flips and walks short.
static bool seed_rings(Filling *filling) {
    const Bands *bands = filling->bands;
    size_t stride = 1;
    uint32_t edge = 0;
    bool backward = false;
    BandRing ring = {0};
    while (2 * stride < bands->count)
        stride *= 2;
    for (; stride > 0; stride /= 2)
        for (size_t i = stride; i < bands->count; i += 2 * stride, backward = !backward)
            if (!bands_ring(filling->ctx, bands, i, &ring) ||
                !seed_ring(filling, &ring, backward, &edge))
                return false;
    return true;
}

static bool seed_cells(Filling *filling) {
    if (filling->bands->revolved) return seed_rings(filling);
    uint32_t edge = 0;
    for (size_t i = 0; i < filling->sizing->count; i++) {
        const SizingCell *cell = &filling->sizing->items[i];
        if (!cell->second && !seed_cell(filling, cell, &edge)) return false;
    }
    return true;
}

typedef struct Collector {
    const Filling *filling;
    const Vec2 *points;
    Mesh *mesh;
    uint32_t *numbers; // each point's vertex in the mesh, once it has one
    IndexArray indices;
} Collector;

static uint32_t mesh_vertex(Collector *collector, uint32_t point) {
    const Filling *filling = collector->filling;
    Mesh *mesh = collector->mesh;
    if (collector->numbers[point] != NO_INDEX) return collector->numbers[point];
    size_t index = mesh->vertex_count++;
    Vertex vertex = filling->vertices.items[point];
    Vec2 uv = surface_clamp(&filling->smooth->surface, collector->points[point]);
    mesh->positions[index] = vertex.position;
    mesh->normals[index] = vec3_scale(vertex.normal, filling->smooth->reversed ? -1 : 1);
    mesh->uvs[index] = surface_outer_uv(&filling->smooth->surface, uv);
    return collector->numbers[point] = (uint32_t)index;
}

static bool collect_triangle(Collector *collector, const uint32_t *corners, int32_t winding) {
    const Filling *filling = collector->filling;
    if (winding == 0 || filling_is_collapsed(filling, corners)) return true;
    bool turned = (winding < 0) != filling->smooth->reversed;
    for (int i = 0; i < 3 * abs(winding); i++) {
        uint32_t vertex = mesh_vertex(collector, corners[turned ? 2 - i % 3 : i % 3]);
        if (!ARRAY_PUSH(filling->ctx, &collector->indices, vertex)) return false;
    }
    return context_poll(filling->ctx);
}

static bool begin_mesh(Context *ctx, Collector *collector) {
    Context *scratch = collector->filling->ctx;
    size_t count = collector->filling->vertices.count;
    *collector->mesh = (Mesh){.positions = NEW(ctx, Vec3, count),
                              .normals = NEW(ctx, Vec3, count),
                              .uvs = NEW(ctx, Vec2, count)};
    collector->numbers = NEW(scratch, uint32_t, count);
    if (!context_ok(ctx) || !ARRAY_RESERVE(scratch, &collector->indices, 6 * count)) return false;
    for (size_t i = 0; i < count; i++)
        collector->numbers[i] = NO_INDEX;
    return true;
}

static bool end_mesh(Context *ctx, const Collector *collector) {
    Mesh *mesh = collector->mesh;
    mesh->triangle_count = collector->indices.count / 3;
    mesh->indices = NEW_COPY(ctx, uint32_t, collector->indices.items, collector->indices.count);
    return mesh->indices != NULL;
}

static bool collect_strips(Context *ctx, const Filling *filling, const Strips *strips, Mesh *mesh) {
    Collector collector = {filling, strips->points.items, mesh};
    if (!begin_mesh(ctx, &collector)) return false;
    for (size_t i = 0; i < strips->corners.count; i += 3)
        if (!collect_triangle(&collector, &strips->corners.items[i], 1)) return false;
    return end_mesh(ctx, &collector);
}

static bool collect_mesh(Context *ctx, const Filling *filling, Mesh *mesh) {
    const Triangulation *triangulation = &filling->triangulation;
    Collector collector = {filling, triangulation->points.items, mesh};
    if (!begin_mesh(ctx, &collector)) return false;
    for (uint32_t edge = 0; edge < triangulation->edges.count; edge++) {
        int32_t winding = triangulation->edges.items[edge].winding;
        if (winding == 0) continue;
        uint32_t corners[] = {edge_from(triangulation, edge), edge_to(triangulation, edge),
                              edge_apex(triangulation, edge)};
        bool is_first = corners[0] < corners[1] && corners[0] < corners[2];
        if (is_first && !collect_triangle(&collector, corners, winding)) return false;
    }
    for (size_t i = 0; i < triangulation->fillers.count; i++) {
        const Filler *filler = &triangulation->fillers.items[i];
        if (!collect_triangle(&collector, filler->corners, filler->winding)) return false;
    }
    return end_mesh(ctx, &collector);
}

// Whether the smooth face runs along each of its edges equally often both ways, as a sphere does
// too.
static bool meets_only_itself(const Mesher *mesher, size_t smooth) {
    const IndexArray *sides = &mesher->smooth_sides[smooth];
    for (size_t k = 0; k < sides->count; k++) {
        const Coedge *own = &mesher->stitching.sides[sides->items[k]];
        const ModelEdge *edge = &mesher->stitching.edges[own->edge];
        if (edge_balance(edge, own->lifted->smooth) != 0) return false;
    }
    return true;
}

static bool is_closed_sliver(const Mesher *mesher, size_t smooth, const Boundary *boundary,
                             const Mesh *mesh) {
    if (!meets_only_itself(mesher, smooth)) return false;
    double perimeter = 0, area = 0, width = mesher->stitching.tolerance;
    for (size_t i = 0; i < boundary->count; i++) {
        if (!boundary_joins(boundary, i)) continue;
        perimeter += vec3_distance(boundary->items[i - 1].position, boundary->items[i].position);
        width = greater(width, mesher->outlines[boundary->items[i].side->edge].max_gap);
    }
    for (size_t i = 0; i < mesh->triangle_count; i++)
        area += vec3_length(triangle_cross(mesh->positions, &mesh->indices[3 * i])) / 2;
    return area <= width * perimeter;
}

static bool list_flipped_segments(const Filling *filling, IndexMap *flipped) {
    const Triangulation *triangulation = &filling->triangulation;
    for (uint32_t edge = 0; edge < triangulation->edges.count; edge++) {
        HalfEdge half = triangulation->edges.items[edge];
        if (!half.fixed || half.winding <= 0 || !filling_is_flipped(filling, edge)) continue;
        uint32_t *entry = index_map_entry(filling->ctx, flipped,
                                          index_pair(half.from, edge_to(triangulation, edge)));
        if (!entry) return false;
        *entry = edge;
    }
    return true;
}

// A segment that is short beside the gap closed along it would gain nothing.
static bool find_coarse_segments(Context *ctx, const Mesher *mesher, const Filling *filling,
                                 const Boundary *boundary, const uint32_t *indices,
                                 BoundarySegments *coarse) {
    IndexMap flipped = {0};
    if (!list_flipped_segments(filling, &flipped)) return false;
    for (size_t i = 0; flipped.count > 0 && i < boundary->count; i++) {
        const BoundaryPoint *point = &boundary->items[i];
        if (!boundary_joins(boundary, i)) continue;
        bool backward = point->side->end < point->side->start;
        double length = vec3_distance(point[-1].position, point->position);
        double shortest = greater(finest_detail(mesher->options),
                                  8 * mesher->outlines[point->side->edge].max_gap);
        if (length > shortest &&
            index_map_get(&flipped, index_pair(indices[i - !backward], indices[i - backward])) !=
                NO_INDEX &&
            !ARRAY_PUSH(ctx, coarse, segment_ending_at(point)))
            return false;
    }
    return true;
}

static bool add_strip_vertices(const Mesher *mesher, Filling *filling, const Boundary *boundary,
                               const Strips *strips) {
    if (!ARRAY_RESERVE(filling->ctx, &filling->vertices, strips->points.count)) return false;
    for (size_t i = 0; i < strips->loop.count; i++) {
        const BoundaryPoint *point = &boundary->items[strips->loop.items[i]];
        Vertex *vertex = &filling->vertices.items[filling->vertices.count++];
        *vertex = vertex_at(filling, point->uv);
        move_to_outline(filling, vertex, point);
        mend_pole_normal(mesher, filling, point, &vertex->normal);
        if (!context_poll(filling->ctx)) return false;
    }
    BandRing ring = {0};
    for (size_t i = 1; i < filling->bands->count; i++) {
        if (!bands_ring(filling->ctx, filling->bands, i, &ring)) return false;
        for (size_t k = 0; k < ring.meridians.count; k++)
            filling->vertices.items[filling->vertices.count++] =
                vertex_on_ring(filling->bands->revolved, &ring, k);
    }
    return true;
}

// Leaves the result alone unless there are strips, and all of their triangles pass.
static bool fill_with_strips(Context *ctx, const Mesher *mesher, Filling filling,
                             const Boundary *boundary, SmoothFaceMesh *result) {
    SCRATCH(scratch, ctx);
    filling.ctx = &scratch;
    Strips strips;
    if (!strips_create(&scratch, mesher, mesher_smooth_index(mesher, filling.smooth), boundary,
                       &strips))
        return false;
    if (strips.corners.count == 0) return true;
    if (!add_strip_vertices(mesher, &filling, boundary, &strips)) return false;
    for (size_t i = 0; i < strips.corners.count; i += 3) {
        if (!context_poll(ctx)) return false;
        if (!filling_accept(&filling, &strips.corners.items[i])) return true;
    }
    result->error_bound = filling.error_bound;
    return collect_strips(ctx, &filling, &strips, &result->mesh);
}

static bool fill_by_refining(Context *ctx, const Mesher *mesher, Filling *filling,
                             const Boundary *boundary, SmoothFaceMesh *result) {
    uint32_t *indices = NEW(filling->ctx, uint32_t, boundary->count);
    if (!indices || !triangulate_boundary(filling, boundary, indices)) return false;
    for (size_t i = 0; i < boundary->count; i++)
        mend_pole_normal(mesher, filling, &boundary->items[i],
                         &filling->vertices.items[indices[i]].normal);
    if (!seed_cells(filling) || !filling_refine(filling)) return false;
    result->error_bound = filling->error_bound;
    return collect_mesh(ctx, filling, &result->mesh) &&
           find_coarse_segments(ctx, mesher, filling, boundary, indices, &result->coarse);
}

static bool fill(Context *ctx, const Mesher *mesher, size_t smooth, Filling *filling,
                 SmoothFaceMesh *result) {
    Boundary boundary;
    if (!smooth_face_boundary(filling->ctx, mesher, smooth, &boundary) ||
        !fill_with_strips(ctx, mesher, *filling, &boundary, result))
        return false;
    if (!result->mesh.indices && !fill_by_refining(ctx, mesher, filling, &boundary, result))
        return false;
    if (!is_closed_sliver(mesher, smooth, &boundary, &result->mesh)) return true;
    result->mesh.vertex_count = result->mesh.triangle_count = result->coarse.count = 0;
    return true;
}

bool smooth_face_fill(Context *ctx, const Mesher *mesher, size_t smooth, SmoothFaceMesh *result) {
    SCRATCH(scratch, ctx);
    Filling filling = {&scratch,
                       mesher->options,
                       &mesher->smooth_faces.items[smooth],
                       &mesher->sizings[smooth],
                       &mesher->bands[smooth],
                       mesher->flatness[smooth],
                       square(2 * sin(mesher->options->max_angle / 2)),
                       .workspace = {&scratch}};
    if (filling.smooth->is_parallelogram)
        filling.flat_normal =
            vertex_on_net(filling.smooth, vec3_xy(filling.smooth->box.min)).normal;
    *result = (SmoothFaceMesh){0};
    return fill(ctx, mesher, smooth, &filling, result);
}
