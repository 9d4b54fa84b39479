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

// Where many of a mesh's faces and corners coincide, the cube of the perturbation must be above
// wide rounding. A snap of this share of its size allows for that.
#define COARSE_SNAP 1e-7

typedef struct Source {
    const Model *model;
    const Leaf *leaf;
    Mesh mesh;           // a manifold in spatial order, without collapsed triangles
    uint32_t *triangles; // their numbers in the leaf's own mesh
    uint32_t *renamed;   // each vertex's number within its surface
} Source;

// Vertices are numbered as the triangles first use them, so they are in spatial order too.
static bool weld_source(Context *ctx, Source *source) {
    const ShellMesh *shell = source->leaf->bodies->shell;
    const Mesh *given = shell ? &shell->mesh : &source->leaf->mesh;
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
    return (leaf->bodies->shell
                ? shell_add_support(ctx, leaf, source->triangles[triangle], faces, body)
                : body_add_plane(ctx, body, leaf, points[corners[0]],
                                 triangle_cross(points, corners))) &&
           body_add_facet(ctx, body, body_next_polygon(body), renamed[corners[0]],
                          renamed[corners[1]], renamed[corners[2]]);
}

static void turn_over(IndexArray *indices) {
    for (size_t i = 0; i < indices->count; i += 3)
        triangle_turn_over(&indices->items[i]);
}

// Only rounding is snapped at first, so that the body stays apart from itself at the scale of the
// boolean's perturbation. As in Halperin and Shelton's controlled perturbation, a larger one
// follows if the tests cannot decide.
static bool unite_with_itself(Context *ctx, const Model *model, const Body *body, Mesh *mesh,
                              uint32_t **sources) {
    Box box = model->leaves.items[body->leaf].box;
    Mesh given = {body->points.count, body->facets.count, .positions = body->points.items,
                  .indices = body->indices.items};
    double fine = lesser(model->snap, 2 * precision_at(box_magnitude(box)));
    double coarse = lesser(COARSE_SNAP * box_diagonal(box), model->tolerance / SIGNIFICANCE);
    *mesh = given;
    if (mesh_self_union(ctx, fine, mesh, sources)) return true;
    if (ctx->failure->status != STATUS_NOT_CONVERGED || coarse <= fine) return false;
    failure_clear(ctx->failure);
    *mesh = given;
    return mesh_self_union(ctx, coarse, mesh, sources);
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
           uncross_body(ctx, source->model, body);
}

static bool make_bodies(Context *ctx, void *job, size_t index) {
    const Model *model = job;
    const Leaf *leaf = &model->leaves.items[index];
    if (!leaf->bodies || !leaf->bodies->is_stale) return true;
    *leaf->bodies = (MeshBodies){.shell = leaf->bodies->shell, .fits = leaf->bodies->fits};

    SCRATCH(scratch, ctx);
    Source source = {model, leaf};
    const Mesh *mesh = &source.mesh;
    MeshComponents components;
    if (!weld_source(&scratch, &source) || !mesh_components(&scratch, mesh, &components))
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
