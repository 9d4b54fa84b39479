// Meshes and shells. Each connected surface stands alone, so that bodies which overlap or share a
// wall within one leaf are united like any others.
#include "geometry/base/buckets.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/moments.h"
#include "geometry/mesh/triangle.h"
#include "geometry/solid/boundary/body.h"
#include "geometry/solid/polyhedron.h"
#include "geometry/trim/tessellate.h"

// Gaps between a shell's faces up to this share of its diagonal are closed.
#define STITCH_SHARE 1e-5

bool tessellate_shell(Context *ctx, const Model *model, Leaf *leaf) {
    double sag = leaf_sag(model, leaf);
    if (leaf->solid->kind != SOLID_SHELL || box_is_empty(leaf->box) || leaf->shell_sag == sag)
        return true;
    MeshOptions options = {sag, STITCH_SHARE * box_diagonal(leaf->own_box)};
    Tessellation tessellation;
    if (!faces_tessellate(ctx, &leaf->solid->shell, &options, &tessellation)) {
        failure_forget_place(ctx->failure);
        return false;
    }
    leaf->shell = tessellation.mesh;
    leaf->shell_sag = sag;
    return polyhedron_check_closed(ctx, &leaf->shell, "shell");
}

typedef struct Source {
    const Leaf *leaf;
    Mesh mesh;           // a manifold, without collapsed triangles
    uint32_t *triangles; // their numbers in the leaf's own mesh
    uint32_t *faces;     // of a shell, for each triangle of its own mesh
    uint32_t *renamed;   // each vertex's number within its surface
    double sign;         // -1 for a shell that faces inward
} Source;

static bool weld_source(Context *ctx, const Mesh *given, Source *source) {
    const uint32_t *firsts = points_first_equal(ctx, given->positions, given->vertex_count);
    uint32_t *indices = NEW(ctx, uint32_t, 3 * given->triangle_count);
    uint32_t *twins = NEW(ctx, uint32_t, 3 * given->triangle_count);
    source->triangles = NEW(ctx, uint32_t, given->triangle_count);
    if (!firsts || !indices || !twins || !source->triangles) return false;
    source->sign = mesh_moments(given).volume < 0 ? -1 : 1;
    size_t count = 0;
    for (uint32_t i = 0; i < given->triangle_count; i++) {
        uint32_t *corners = &indices[3 * count];
        for (size_t k = 0; k < 3; k++)
            corners[source->sign < 0 ? 2 - k : k] = firsts[given->indices[3 * (size_t)i + k]];
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
            source->triangles[count++] = i;
    }
    source->mesh = (Mesh){given->vertex_count, count, 0, given->positions, .indices = indices};
    return mesh_make_manifold(ctx, &source->mesh, twins);
}

static bool number_faces(Context *ctx, const Mesh *shell, Source *source) {
    source->faces = NEW(ctx, uint32_t, shell->triangle_count);
    if (!source->faces) return false;
    for (uint32_t face = 0; face < shell->group_count; face++)
        for (size_t i = 0; i < shell->groups[face].triangle_count; i++)
            source->faces[shell->groups[face].first_triangle + i] = face;
    return true;
}

static bool add_shell_carrier(Context *ctx, const Source *source, uint32_t triangle, Body *body) {
    const Mesh *shell = &source->leaf->shell;
    const Face *face = &source->leaf->solid->shell.items[source->faces[triangle]];
    Vec2 uv = {0};
    for (size_t k = 0; k < 3; k++)
        uv =
            vec2_add(uv, vec2_scale(shell->uvs[shell->indices[3 * (size_t)triangle + k]], 1.0 / 3));
    Carrier carrier = {.kind = CARRIER_FREEFORM,
                       .sign = face->reversed ? -source->sign : source->sign,
                       .freeform = {&face->surface, surface_inner_uv(&face->surface, uv)}};
    if (!body_add_carrier(ctx, body, carrier)) return false;
    Carrier *added = &ARRAY_LAST(&body->carriers);
    if (body->carriers.count > 1 && added[-1].freeform.surface == &face->surface)
        added->face = added[-1].face;
    return true;
}

static bool add_triangle(Context *ctx, Source *source, uint32_t triangle, Body *body) {
    const Leaf *leaf = source->leaf;
    const Vec3 *points = source->mesh.positions;
    const uint32_t *corners = &source->mesh.indices[3 * (size_t)triangle];
    uint32_t *renamed = source->renamed;
    for (int k = 0; k < 3; k++) {
        if (renamed[corners[k]] != NO_INDEX) continue;
        renamed[corners[k]] = (uint32_t)body->points.count;
        if (!ARRAY_PUSH(ctx, &body->points, affine_point(&leaf->map, points[corners[k]])))
            return false;
    }
    return (source->faces ? add_shell_carrier(ctx, source, source->triangles[triangle], body)
                          : body_add_plane(ctx, body, leaf, points[corners[0]],
                                           triangle_cross(points, corners))) &&
           body_add_facet(ctx, body, body_next_polygon(body), renamed[corners[0]],
                          renamed[corners[1]], renamed[corners[2]]);
}

static bool add_bodies(Context *ctx, Context *scratch, Source *source, const Body *blank,
                       BodyArray *bodies) {
    const Mesh *mesh = &source->mesh;
    MeshComponents components;
    Buckets triangles;
    uint32_t *keys = NEW(scratch, uint32_t, mesh->triangle_count);
    source->renamed = NEW(scratch, uint32_t, mesh->vertex_count);
    if (!keys || !source->renamed || !mesh_components(scratch, mesh, &components)) return false;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        keys[i] = components.of_vertex[mesh->indices[3 * i]];
    for (size_t i = 0; i < mesh->vertex_count; i++)
        source->renamed[i] = NO_INDEX;
    if (!buckets_create(scratch, keys, mesh->triangle_count, components.count, &triangles))
        return false;
    for (size_t i = 0; i < components.count; i++) {
        Body body = *blank;
        body.run = 1;
        body.is_cavity = components.volumes[i] < 0;
        for (size_t k = 0; k < bucket_size(triangles, i); k++)
            if (!add_triangle(ctx, source, bucket_items(triangles, i)[k], &body)) return false;
        if (!ARRAY_PUSH(ctx, bodies, body)) return false;
    }
    return true;
}

bool facet_mesh(Context *ctx, const Leaf *leaf, const Body *blank, BodyArray *bodies) {
    bool is_shell = leaf->solid->kind == SOLID_SHELL;
    Context scratch = context_scratch(ctx);
    Source source = {.leaf = leaf};
    bool ok = weld_source(&scratch, is_shell ? &leaf->shell : &leaf->solid->mesh, &source) &&
              (!is_shell || number_faces(&scratch, &leaf->shell, &source)) &&
              add_bodies(ctx, &scratch, &source, blank, bodies);
    context_release(&scratch);
    return ok;
}
