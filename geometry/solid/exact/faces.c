// The steps in order. If the mesh's topology does not fit the exact surfaces, a finer mesh is
// tried.
#include "geometry/base/buckets.h"
#include "geometry/base/parallel.h"
#include "geometry/solid/boolean/evaluate.h"
#include "geometry/solid/exact/exact.h"
#include "geometry/solid/exact/necks.h"
#include "geometry/solid/exact/simplify.h"
#include "geometry/solid/exact/verify.h"
#include "geometry/solid/extract/primitives.h"

// Of the meshes, as shares of the diagonal. The first costs a third of one at 1e-4, and is nearly
// always enough.
static const double DEFLECTIONS[] = {3e-4, 7e-5, 1.3e-5};
// Surfaces touch within this share of the accuracy. Those that cross by more are well resolved.
#define PRECISION_SHARE (1.0 / 256)
#define FACES_PER_TASK 4

typedef struct Trimmer {
    const BoundaryGraph *graph;
    EdgeParts *parts;
    ARRAY(BoundedFace) faces;
    ProjectedFace *trimmed;
} Trimmer;

// Tangent surfaces of radius r part by the deflection d at a distance of sqrt(2 r d).
static Distances choose_distances(const Model *model, double tolerance) {
    double size = box_diagonal(model->bounds);
    double accuracy =
        lesser(tolerance, greater(EXACT_TOLERANCE * size, SIGNIFICANCE * model->snap));
    double snap = lesser(2 * model->snap, accuracy / 8);
    return (Distances){sqrt(2 * size * model->tolerance), tolerance, accuracy,
                       greater(PRECISION_SHARE * accuracy, snap), snap};
}

// A face that has lost all its edges was a sliver, unless it is larger than they could enclose: it
// is then a whole ball or ring, which touched another face. A surface with straight rulings never
// closes, though the tip of a sharp cone has more area than its rim could span.
static bool is_whole_surface(const MeshFace *face) {
    SurfaceKind kind = face->geometry.surface.kind;
    return kind != SURFACE_PLANE && kind != SURFACE_CYLINDER && kind != SURFACE_CONE &&
           kind != SURFACE_EXTRUDED && 2 * PI * face->area > square(face->perimeter);
}

static int by_leaf(const void *a, const void *b) {
    const BoundedFace *first = a, *second = b;
    int order = compare_numbers(first->mesh_face.leaf, second->mesh_face.leaf);
    if (!order) order = compare_numbers(first->mesh_face.triangle, second->mesh_face.triangle);
    return order || a == b ? order : compare_numbers(*first->halves, *second->halves);
}

// Except on a torus, each parting of a loop parts the face too. If it has no other loops, each of
// those is then a face of its own.
static bool add_face(Context *ctx, BoundedFace face, uint32_t partings, Trimmer *trimmer) {
    size_t first = trimmer->faces.count;
    IndexMap taken = {0};
    for (size_t i = 0; partings > 0 && i < face.half_count; i++) {
        IndexArray loop = {0};
        if (!graph_take_loop(ctx, trimmer->graph, face.halves[i], &taken, &loop) ||
            (loop.count > 0 && !ARRAY_PUSH(ctx, &trimmer->faces,
                                           (BoundedFace){face.mesh_face, loop.items, loop.count})))
            return false;
    }
    SurfaceKind kind = face.mesh_face.geometry.surface.kind;
    if (trimmer->faces.count - first == partings + 1 &&
        (kind < SURFACE_TORUS || kind == SURFACE_EXTRUDED))
        return true;
    trimmer->faces.count = first;
    return ARRAY_PUSH(ctx, &trimmer->faces, face);
}

static bool list_faces(Context *ctx, size_t edge_count, Trimmer *trimmer) {
    const BoundaryGraph *graph = trimmer->graph;
    size_t count = graph->map->faces.count, half_count = 2 * graph->courses.count;
    MeshFace *joined = NEW_COPY(ctx, MeshFace, graph->map->faces.items, count);
    uint32_t *owners = NEW(ctx, uint32_t, half_count);
    Buckets halves;
    for (uint32_t half = 0; owners && half < half_count; half++)
        owners[half] = graph_has(graph, half) ? graph_face(graph, half) : NO_INDEX;
    if (!joined || !owners || !buckets_create(ctx, owners, half_count, count, &halves))
        return false;
    for (uint32_t i = (uint32_t)count; i-- > 0;) {
        MeshFace *first = &joined[sets_find(graph->same_faces, i)], face = joined[i];
        if (first != &joined[i]) {
            first->box = box_union(first->box, face.box);
            first->area += face.area;
            first->leaf = face.leaf < first->leaf ? face.leaf : first->leaf;
        } else if ((bucket_size(halves, i) > 0 || is_whole_surface(&face)) &&
                   !add_face(ctx,
                             (BoundedFace){face, bucket_items(halves, i), bucket_size(halves, i)},
                             graph->partings[i], trimmer)) {
            return false;
        }
    }
    if (trimmer->faces.count > 1)
        qsort(trimmer->faces.items, trimmer->faces.count, sizeof(BoundedFace), by_leaf);
    for (size_t i = 0; i < trimmer->faces.count; i++)
        trimmer->faces.items[i].seam_edge = (uint32_t)(edge_count + 2 * i);
    return true;
}

static bool trim_faces(Context *ctx, void *job, size_t begin, size_t end) {
    const Trimmer *trimmer = job;
    for (size_t i = begin; i < end; i++)
        if (!graph_trim_face(ctx, trimmer->graph, trimmer->parts, &trimmer->faces.items[i],
                             &trimmer->trimmed[i]))
            return false;
    return true;
}

static bool collect(Context *ctx, const Trimmer *trimmer, ExactFaces *result) {
    size_t count = trimmer->faces.count;
    result->faces = (FaceList){count, NEW(ctx, Face, count)};
    result->primitives = NEW(ctx, uint32_t, count);
    result->edges = NEW(ctx, EdgeShape, result->edge_count);
    if (!context_ok(ctx)) return false;
    for (size_t i = 0; i < count; i++) {
        result->faces.items[i] = trimmer->trimmed[i].face;
        result->primitives[i] =
            trimmer->graph->map->primitives[trimmer->faces.items[i].mesh_face.leaf];
        result->max_gap = greater(result->max_gap, trimmer->trimmed[i].max_gap);
    }
    for (const EdgeParts *parts = trimmer->parts;
         parts < trimmer->parts + trimmer->graph->courses.count; parts++)
        for (size_t i = 0; i < parts->shapes.count; i++)
            result->edges[parts->first_number + i] = parts->shapes.items[i];
    return true;
}

// Its mesh is exact already, and so are its trims.
static bool is_polyhedron(const FaceMap *map) {
    for (size_t i = 0; i < map->faces.count; i++)
        if (map->faces.items[i].geometry.surface.kind != SURFACE_PLANE) return false;
    return true;
}

static bool faces_of_mesh(Context *ctx, FaceMap *map, ExactFaces *result) {
    SCRATCH(scratch, ctx);
    BoundaryGraph graph;
    Trimmer trimmer = {&graph};
    bool has_cut = false;
    if (!face_map_fill(&scratch, map) || !graph_create(&scratch, map, &graph) ||
        !graph_simplify(&scratch, &graph) || !graph_cut_necks(&scratch, &graph, &has_cut) ||
        (has_cut && !graph_simplify(&scratch, &graph)))
        return false;
    trimmer.parts = NEW(&scratch, EdgeParts, graph.courses.count);
    if (!trimmer.parts || !graph_shape_edges(ctx, &graph, trimmer.parts, &result->edge_count) ||
        !list_faces(&scratch, result->edge_count, &trimmer))
        return false;
    trimmer.trimmed = NEW(&scratch, ProjectedFace, trimmer.faces.count);
    return trimmer.trimmed &&
           parallel_ranges(ctx, trimmer.faces.count, FACES_PER_TASK, trim_faces, &trimmer) &&
           collect(ctx, &trimmer, result) &&
           (is_polyhedron(map) || verify_faces(ctx, &graph, trimmer.faces.items, &result->faces,
                                               greater(result->accuracy, result->max_gap)));
}

static bool attempt_faces(Context *ctx, const Solid *solid, double deflection, double tolerance,
                          ExactFaces *result) {
    SCRATCH(scratch, ctx);
    Model model;
    BoundaryMesh boundary;
    IndexArray primitives = {0};
    *result = (ExactFaces){0};
    if (!model_create(&scratch, solid, deflection, &model) ||
        !evaluate_boundary(&scratch, &model, GOAL_CREASES, &boundary) ||
        !solid_number_primitives(&scratch, solid, &primitives))
        return false;
    FaceMap map = {&model, &boundary, choose_distances(&model, tolerance), primitives.items};
    result->accuracy = map.distances.accuracy;
    return boundary.mesh.triangle_count == 0 || faces_of_mesh(ctx, &map, result);
}

bool solid_faces(Context *ctx, const Solid *solid, double tolerance, ExactFaces *result) {
    Box bounds;
    if (!solid_bounds(ctx, solid, &bounds)) return false;
    double least = greater(SIGNIFICANCE * precision_at(box_magnitude(bounds)), 1 / MAX_MAGNITUDE);
    // The first refusal is the one given: a finer mesh may fail for its size alone.
    Failure later = {0};
    for (size_t i = 0; i < COUNT_OF(DEFLECTIONS); i++) {
        Context attempt = context_create(ctx->budget, i == 0 ? ctx->failure : &later);
        bool ok =
            attempt_faces(&attempt, solid, greater(DEFLECTIONS[i] * box_diagonal(bounds), least),
                          tolerance, result);
        bool may_retry = attempt.failure->status == STATUS_NOT_CONVERGED;
        failure_clear(&later);
        if (ok) {
            failure_clear(ctx->failure);
            context_adopt(ctx, &attempt);
            return true;
        }
        context_release(&attempt);
        if (!may_retry) break;
    }
    return false;
}
