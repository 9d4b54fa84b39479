// Meshes and shells as bodies. Each connected surface stands alone, so that bodies which overlap or
// share a wall within one leaf are united like any others. One that crosses itself is resolved
// here.
#include <string.h>

#include "geometry/base/buckets.h"
#include "geometry/base/parallel.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/self_union.h"
#include "geometry/mesh/spatial_order.h"
#include "geometry/mesh/triangle.h"
#include "geometry/solid/facet/mesh_bodies.h"

// Beyond this many facets, a small tree is worth more than tight boxes.
#define MANY_FACETS 50000

typedef struct Source {
    const Model *model;
    const Leaf *leaf;
    const Mesh *given;         // unless it is a shell
    const CurvedFacet *curved; // for each of its triangles, if it stands for a round solid
    Mesh mesh;                 // a manifold in spatial order, without collapsed triangles
    uint32_t *triangles;       // their numbers in the leaf's own mesh
    uint32_t *renamed;         // each vertex's number within its surface
} Source;

// Vertices are numbered as the triangles first use them, so they are in spatial order too.
static bool weld_source(Context *ctx, Source *source) {
    const ShellMesh *shell = source->leaf->bodies->shell;
    const Mesh *given = shell ? &shell->mesh : source->given;
    bool is_turned = shell && shell->sign < 0;
    SCRATCH(scratch, ctx);
    const uint32_t *firsts = points_first_equal(&scratch, given->positions, given->vertex_count);
    uint32_t *indices = NEW(ctx, uint32_t, 3 * given->triangle_count);
    uint32_t *twins = NEW(&scratch, uint32_t, 3 * given->triangle_count);
    source->triangles = mesh_spatial_order(ctx, given);
    if (!firsts || !indices || !twins || !source->triangles) return false;

    size_t count = 0;
    for (size_t i = 0; i < given->triangle_count; i++) {
        uint32_t *corners = &indices[3 * count], triangle = source->triangles[i];
        for (size_t k = 0; k < 3; k++)
            corners[is_turned ? 2 - k : k] = firsts[given->indices[3 * (size_t)triangle + k]];
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
            source->triangles[count++] = triangle;
    }
    source->mesh = (Mesh){given->vertex_count, count, 0, given->positions, .indices = indices};
    return mesh_make_manifold(ctx, &source->mesh, twins);
}

static bool add_support(Context *ctx, const Source *source, uint32_t triangle, IndexMap *faces,
                        Body *body) {
    const Leaf *leaf = source->leaf;
    const Vec3 *points = source->mesh.positions;
    const uint32_t *corners = &source->mesh.indices[3 * (size_t)triangle];
    uint32_t number = source->triangles[triangle];
    if (leaf->bodies->shell) return shell_add_support(ctx, leaf, number, faces, body);
    const CurvedFacet *facet = source->curved ? &source->curved[number] : NULL;
    if (!facet || facet->deflection == 0)
        return body_add_plane(ctx, body, leaf, points[corners[0]],
                              facet ? facet->normal : triangle_cross(points, corners));
    return body_add_support(
        ctx, body,
        (SupportSurface){{SURFACE_FREEFORM, &leaf->frame}, 1, .ring = NO_INDEX, .facet = facet});
}

static bool add_triangle(Context *ctx, Source *source, uint32_t triangle, IndexMap *faces,
                         Body *body) {
    const Leaf *leaf = source->leaf;
    const Vec3 *points = source->mesh.positions;
    const uint32_t *corners = &source->mesh.indices[3 * (size_t)triangle];
    uint32_t *renamed = source->renamed;
    for (int k = 0; k < 3; k++) {
        if (renamed[corners[k]] != NO_INDEX) continue;
        renamed[corners[k]] = (uint32_t)body->points.count;
        if (!ARRAY_PUSH(ctx, &body->points,
                        affine_point(&leaf->frame.to_world, points[corners[k]])))
            return false;
    }
    return add_support(ctx, source, triangle, faces, body) &&
           body_add_facet(ctx, body, body_next_polygon(body), renamed[corners[0]],
                          renamed[corners[1]], renamed[corners[2]]);
}

static void turn_over(IndexArray *indices) {
    for (size_t i = 0; i < indices->count; i += 3)
        triangle_turn_over(&indices->items[i]);
}

// Only rounding is snapped if that will do, so that the body stays apart from itself at the scale
// of the boolean's perturbation.
static bool unite_with_itself(Context *ctx, const Model *model, const Body *body, Mesh *mesh,
                              uint32_t **sources) {
    Box box = model->leaves.items[body->leaf].box;
    *mesh = (Mesh){body->points.count, body->facets.count, .positions = body->points.items,
                   .indices = body->indices.items};
    Interval snaps = {lesser(model->snap, 2 * precision_at(box_magnitude(box))),
                      lesser(COARSE_SNAP * box_diagonal(box), model->tolerance / SIGNIFICANCE)};
    return mesh_self_union_within(ctx, snaps, mesh, sources);
}

static bool uncross_body(Context *ctx, const Model *model, Body *body) {
    Mesh mesh;
    uint32_t *sources = NULL;
    if (body->is_cavity) turn_over(&body->indices);
    if (!unite_with_itself(ctx, model, body, &mesh, &sources)) return false;
    if (sources) {
        body->points = (Vec3Array){mesh.positions, mesh.vertex_count};
        body->indices = (IndexArray){mesh.indices, 3 * mesh.triangle_count};
        body->facets.count = 0;
        body->run = 1;
        body->is_ordered = false;
        for (uint32_t i = 0; i < mesh.triangle_count; i++)
            if (!ARRAY_PUSH(ctx, &body->facets, (FacetTag){sources[i], i})) return false;
    }
    if (body->is_cavity) turn_over(&body->indices);
    return true;
}

static bool fill_body(Context *ctx, Source *source, const uint32_t *triangles, size_t count,
                      Body *body) {
    IndexMap faces = {0};
    body->is_ordered = count > MANY_FACETS;
    body->run = body->is_ordered ? LONGEST_RUN : 1;
    if (!ARRAY_RESERVE(ctx, &body->points, count / 2 + 2) ||
        !ARRAY_RESERVE(ctx, &body->indices, 3 * count) ||
        !ARRAY_RESERVE(ctx, &body->facets, count) || !ARRAY_RESERVE(ctx, &body->supports, count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!add_triangle(ctx, source, triangles[i], &faces, body)) return false;
    return (!source->leaf->bodies->fits || shift_fitted_faces(ctx, source->model, body)) &&
           (leaf_kind(source->leaf->solid)->approximate || uncross_body(ctx, source->model, body));
}

// A leaf that is known only by its facets gets new ones, at its present deflection.
static bool approximate_leaf(Context *ctx, Context *scratch, Source *source) {
    const Leaf *leaf = source->leaf;
    double deflection = leaf->bodies->deflection = leaf_deflection(source->model, leaf);
    Mesh *mesh = NEW(scratch, Mesh, 1);
    if (!mesh || !leaf_kind(leaf->solid)->approximate(scratch, leaf->solid, deflection, mesh))
        return false;
    source->given = mesh;
    source->curved = mesh_curved_facets(ctx, mesh, deflection);
    return source->curved != NULL;
}

static bool make_bodies(Context *ctx, void *job, size_t index) {
    const Model *model = job;
    const Leaf *leaf = &model->leaves.items[index];
    if (!leaf->bodies) return true;
    bool is_faceted = leaf_has_curved_facets(leaf);
    if (is_faceted ? leaf->bodies->deflection == leaf_deflection(model, leaf)
                   : !leaf->bodies->is_stale)
        return true;
    *leaf->bodies = (MeshBodies){.shell = leaf->bodies->shell, .fits = leaf->bodies->fits};

    SCRATCH(scratch, ctx);
    Source source = {model, leaf, &leaf->mesh};
    const Mesh *mesh = &source.mesh;
    MeshComponents components;
    if ((is_faceted && !approximate_leaf(ctx, &scratch, &source)) ||
        !weld_source(&scratch, &source) || !mesh_components(&scratch, mesh, &components))
        return false;
    uint32_t *keys = NEW(&scratch, uint32_t, mesh->triangle_count);
    source.renamed = NEW(&scratch, uint32_t, mesh->vertex_count);
    if (!keys || !source.renamed) return false;
    memset(source.renamed, 0xff, mesh->vertex_count * sizeof *source.renamed);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        keys[i] = components.of_vertex[mesh->indices[3 * i]];
    Buckets triangles;
    if (!buckets_create(&scratch, keys, mesh->triangle_count, components.count, &triangles))
        return false;

    for (size_t i = 0; i < components.count; i++) {
        Body body = {.leaf = (uint32_t)index,
                     .is_cavity = components.volumes[i] < 0,
                     .is_mirrored = affine_determinant(&leaf->frame.to_world) < 0};
        if (!fill_body(ctx, &source, bucket_items(triangles, i), bucket_size(triangles, i),
                       &body) ||
            (body.facets.count > 0 && !ARRAY_PUSH(ctx, &leaf->bodies->bodies, body)))
            return false;
    }
    return true;
}

static bool update_bodies(Context *ctx, Model *model) {
    return tessellate_shells(ctx, model) &&
           parallel_for(ctx, model->leaves.count, make_bodies, model);
}

// Fits are found once, on the first facets.
bool prepare_meshes(Context *ctx, Model *model) {
    bool has_meshes = false, has_new_shells = false;
    for (size_t i = 0; i < model->leaves.count; i++) {
        Leaf *leaf = &model->leaves.items[i];
        if (box_is_empty(leaf->box) || leaf_kind(leaf->solid)->facet) continue;
        has_meshes = true;
        if (leaf->bodies) continue;
        has_new_shells |= leaf->faces != NULL;
        leaf->bodies = NEW_COPY(ctx, MeshBodies, &(MeshBodies){.is_stale = true}, 1);
        if (!leaf->bodies) return false;
    }
    return !has_meshes ||
           (update_bodies(ctx, model) &&
            (!has_new_shells || (find_fits(ctx, model) && update_bodies(ctx, model))));
}

bool facet_mesh(Context *ctx, const Leaf *leaf, const Body *blank, BodyArray *bodies) {
    (void)blank;
    for (size_t i = 0; i < leaf->bodies->bodies.count; i++)
        if (!ARRAY_PUSH(ctx, bodies, leaf->bodies->bodies.items[i])) return false;
    return true;
}
