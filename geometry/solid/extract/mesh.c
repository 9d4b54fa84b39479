// The mesh of a solid: its groups, and the normals of the exact surfaces at its vertices.
#include <string.h>

#include "geometry/base/parallel.h"
#include "geometry/solid/boolean/evaluate.h"
#include "geometry/solid/extract/extract.h"

#define VERTICES_PER_TASK 4096

// The normal at a cone's tip is taken this share of the way into each triangle.
#define OFF_THE_TIP 1e-3

typedef struct Shading {
    const Model *model;
    const BoundaryMesh *boundary;
    Mesh *mesh;
    uint32_t *corners; // one for each vertex of the shaded mesh
} Shading;

static bool add_groups(Context *ctx, const BoundaryMesh *boundary, Mesh *mesh) {
    ARRAY(MeshGroup) groups = {0};
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        uint32_t leaf = boundary->supports[i]->leaf;
        if ((groups.count == 0 || ARRAY_LAST(&groups).primitive != leaf) &&
            !ARRAY_PUSH(ctx, &groups, (MeshGroup){i, 0, leaf}))
            return false;
        ARRAY_LAST(&groups).triangle_count++;
    }
    mesh->groups = groups.items;
    mesh->group_count = groups.count;
    return true;
}

// Each curved facet is a face of its own, so only their normals can tell.
static bool share_normals(const Model *model, const SupportSurface *a, const SupportSurface *b,
                          Vec3 point) {
    if (a->leaf == b->leaf && leaf_has_curved_facets(&model->leaves.items[a->leaf]))
        return vec3_distance(support_tangent(model, a, point).normal,
                             support_tangent(model, b, point).normal) <= CREASE_ANGLE;
    return a->face == b->face ||
           (support_is_plane(a) && support_is_plane(b) && a->leaf == b->leaf &&
            vec3_magnitude(vec3_sub(a->surface.plane.normal, b->surface.plane.normal)) <=
                MODEL_PRECISION);
}

// Gives one vertex to the corners round `first` that no crease parts from it.
static void claim_corners(const Shading *shading, uint32_t first, uint32_t vertex,
                          uint32_t *indices) {
    const BoundaryMesh *boundary = shading->boundary;
    const uint32_t *twins = boundary->twins;
    Vec3 point = boundary->mesh.positions[boundary->mesh.indices[first]];
    indices[first] = vertex;
    for (int turn = 0; turn < 2; turn++)
        for (uint32_t corner = first;;) {
            corner = turn ? twins[half_edge_previous(corner)] : half_edge_next(twins[corner]);
            if (indices[corner] != NO_INDEX ||
                !share_normals(shading->model, boundary->supports[first / 3],
                               boundary->supports[corner / 3], point))
                break;
            indices[corner] = vertex;
        }
}

static bool is_tip(const Shading *shading, uint32_t corner) {
    const Mesh *welded = &shading->boundary->mesh;
    return support_is_pointed(shading->model, shading->boundary->supports[corner / 3],
                              welded->positions[welded->indices[corner]]);
}

static bool split_vertices(Context *ctx, Context *scratch, Shading *shading) {
    Mesh *mesh = shading->mesh;
    size_t corner_count = 3 * mesh->triangle_count;
    IndexArray corners = {0};
    mesh->indices = NEW(ctx, uint32_t, corner_count);
    if (!mesh->indices || !ARRAY_RESERVE(scratch, &corners, 2 * mesh->vertex_count)) return false;
    memset(mesh->indices, 0xff, corner_count * sizeof *mesh->indices);
    for (uint32_t corner = 0; corner < corner_count; corner++) {
        if (mesh->indices[corner] != NO_INDEX) continue;
        if (is_tip(shading, corner))
            mesh->indices[corner] = (uint32_t)corners.count;
        else
            claim_corners(shading, corner, (uint32_t)corners.count, mesh->indices);
        if (!context_poll(ctx) || !ARRAY_PUSH(scratch, &corners, corner)) return false;
    }
    shading->corners = corners.items;
    mesh->vertex_count = corners.count;
    mesh->positions = NEW(ctx, Vec3, corners.count);
    mesh->normals = NEW(ctx, Vec3, corners.count);
    return mesh->positions && mesh->normals;
}

static bool shade_vertices(Context *ctx, void *job, size_t begin, size_t end) {
    const Shading *shading = job;
    const Mesh *welded = &shading->boundary->mesh;
    for (size_t i = begin; i < end; i++) {
        uint32_t corner = shading->corners[i];
        const SupportSurface *support = shading->boundary->supports[corner / 3];
        Vec3 point = shading->mesh->positions[i] = welded->positions[welded->indices[corner]];
        Tangent tangent = support_tangent(shading->model, support, point);
        if (tangent.is_pointed) {
            Vec3 center = triangle_center(welded->positions, &welded->indices[corner - corner % 3]);
            tangent =
                support_tangent(shading->model, support, vec3_lerp(point, center, OFF_THE_TIP));
        }
        shading->mesh->normals[i] = tangent.normal;
        if (!context_poll(ctx)) return false;
    }
    return true;
}

static bool dress_mesh(Context *ctx, Context *scratch, Shading *shading, MeshStyle style) {
    Mesh *mesh = shading->mesh;
    *mesh = shading->boundary->mesh;
    if (!add_groups(ctx, shading->boundary, mesh)) return false;
    if (style == MESH_SHADED)
        return split_vertices(ctx, scratch, shading) &&
               parallel_ranges(scratch, mesh->vertex_count, VERTICES_PER_TASK, shade_vertices,
                               shading);
    mesh->positions = NEW_COPY(ctx, Vec3, mesh->positions, mesh->vertex_count);
    mesh->indices = NEW_COPY(ctx, uint32_t, mesh->indices, 3 * mesh->triangle_count);
    return mesh->positions && mesh->indices;
}

bool solid_mesh(Context *ctx, const Solid *solid, double tolerance, MeshStyle style, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    Model model;
    BoundaryMesh boundary;
    Shading shading = {.model = &model, .boundary = &boundary, .mesh = mesh};
    return model_create_raised(&scratch, solid, tolerance, &model) &&
           evaluate_boundary(&scratch, &model, GOAL_SURFACE, &boundary) &&
           dress_mesh(ctx, &scratch, &shading, style);
}
