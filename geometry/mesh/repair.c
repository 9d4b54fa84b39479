// A mesh that is closed as it stands keeps its triangles. Any other has its cracks closed, and then
// its triangles counted and turned so that every edge balances.
#include "geometry/mesh/repair.h"

#include <string.h>

#include "geometry/mesh/cracks.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/mesh_solid.h"
#include "geometry/mesh/moments.h"
#include "geometry/mesh/orient.h"
#include "geometry/mesh/triangle.h"

static bool refuse_open(Context *ctx, const OpenEdges *open, const char *noun) {
    const Vec3 *ends = open->ends;
    return FAIL(ctx, STATUS_INVALID,
                "the %s is open, or has faces that disagree on which side is outside: %zu edges "
                "have no partner, such as the one from [%.9g, %.9g, %.9g] to [%.9g, %.9g, %.9g]",
                noun, open->count, ends[0].x, ends[0].y, ends[0].z, ends[1].x, ends[1].y,
                ends[1].z);
}

bool polyhedron_check_closed(Context *ctx, const Mesh *mesh, const char *noun) {
    OpenEdges open;
    return mesh_open_edges(ctx, mesh, &open) && (open.count == 0 || refuse_open(ctx, &open, noun));
}

static void drop_collapsed_triangles(Mesh *mesh) {
    size_t kept = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * i;
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
            memmove(mesh->indices + 3 * kept++, corners, 3 * sizeof *corners);
    }
    mesh->triangle_count = kept;
}

static bool drop_unused_vertices(Context *ctx, Mesh *mesh) {
    uint32_t *renamed = NEW_ZEROED(ctx, uint32_t, mesh->vertex_count), kept = 0;
    if (!renamed) return false;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        renamed[mesh->indices[i]] = NO_INDEX;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        if (renamed[i] != NO_INDEX) continue;
        mesh->positions[kept] = mesh->positions[i];
        renamed[i] = kept++;
    }
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        mesh->indices[i] = renamed[mesh->indices[i]];
    mesh->vertex_count = kept;
    return true;
}

bool polyhedron_face_outward(Mesh *mesh) {
    bool is_inward = mesh_moments(mesh).volume < 0;
    for (size_t i = 0; is_inward && i < 3 * mesh->triangle_count; i += 3)
        triangle_turn_over(&mesh->indices[i]);
    return is_inward;
}

// For each component that faces inward, the area of it that has material behind it.
static bool measure_backing(Context *ctx, const Mesh *mesh, const MeshComponents *components,
                            double *backings) {
    MeshSolid solid;
    Affine identity = affine_identity();
    if (!mesh_solid_from_mesh(ctx, mesh, &identity, &solid)) return false;
    double depth = (double)FLT_EPSILON * box_magnitude(mesh_solid_bounds(&solid));
    for (size_t i = 0; i < 3 * mesh->triangle_count; i += 3) {
        const uint32_t *corners = &mesh->indices[i];
        uint32_t component = components->of_vertex[*corners];
        if (components->volumes[component] >= 0) continue;
        Vec3 cross = triangle_cross(mesh->positions, corners);
        Vec3 behind =
            vec3_add_scaled(triangle_center(mesh->positions, corners), vec3_unit(cross), -depth);
        if (!context_poll(ctx)) return false;
        if (mesh_solid_winding(&solid, behind) > 0) backings[component] += vec3_length(cross) / 2;
    }
    return true;
}

// A component that faces inward is a cavity if most of it has material behind it.
static bool face_components_outward(Context *ctx, Mesh *mesh) {
    MeshComponents components;
    if (!mesh_components(ctx, mesh, &components)) return false;
    bool has_inward = false;
    for (size_t i = 0; i < components.count; i++)
        has_inward |= components.volumes[i] < 0;
    if (!has_inward) return true;

    double *backings = NEW_ZEROED(ctx, double, components.count);
    if (!backings || !measure_backing(ctx, mesh, &components, backings)) return false;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i += 3) {
        uint32_t component = components.of_vertex[mesh->indices[i]];
        if (components.volumes[component] < 0 &&
            backings[component] < components.areas[component] / 2)
            triangle_turn_over(&mesh->indices[i]);
    }
    return true;
}

// As wide as the gaps between stitched faces, and as single precision may have made it.
static double widest_crack(const Mesh *mesh, double snap) {
    Box bounds = mesh_moments(mesh).bounds;
    return greater(snap, greater(DEFAULT_STITCH_TOLERANCE * box_diagonal(bounds),
                                 lesser(2 * (double)FLT_EPSILON * box_magnitude(bounds),
                                        DEFAULT_TOLERANCE * box_diagonal(bounds))));
}

static bool close_mesh(Context *ctx, double snap, Mesh *mesh) {
    OpenEdges open;
    if (!mesh_unbalanced_edges(ctx, mesh, &open)) return false;
    if (open.count == 0) return true;

    double width = widest_crack(mesh, snap);
    if (!mesh_merge_across_cracks(ctx, width, mesh)) return false;
    drop_collapsed_triangles(mesh);
    if (!mesh_split_at_junctions(ctx, width, mesh)) return false;
    drop_collapsed_triangles(mesh);
    return mesh_orient(ctx, mesh) && mesh_unbalanced_edges(ctx, mesh, &open) &&
           (open.count == 0 || refuse_open(ctx, &open, "mesh"));
}

bool polyhedron_mend(Context *ctx, double snap, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    if (!mesh_weld(&scratch, mesh)) return false;
    drop_collapsed_triangles(mesh);
    if (!close_mesh(ctx, snap, mesh) || !drop_unused_vertices(&scratch, mesh)) return false;
    polyhedron_face_outward(mesh);
    return face_components_outward(&scratch, mesh);
}
