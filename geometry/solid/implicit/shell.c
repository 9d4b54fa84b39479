// Builds shells. The queries on them are in shell_query.c.
#include "geometry/solid/implicit/shell.h"

#include "geometry/brep/bounds.h"
#include "geometry/brep/tessellate/locate.h"
#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/mesh/repair.h"

// A shell is meshed to no more than this share of its diagonal.
#define COARSEST_MESH 2.5e-4

// The tolerance is rounded down to a power of two, so that copies of a shell get the same mesh.
static bool mesh_smooths(Context *ctx, const SmoothFaceList *smooth_faces, double *tolerance,
                         Tessellation *result) {
    Box bounds;
    if (!smooth_faces_rough_bounds(ctx, smooth_faces, &bounds)) return false;
    double diagonal = greater(box_diagonal(bounds), 1 / MAX_MAGNITUDE);
    *tolerance = ldexp(1, ilogb(lesser(*tolerance, COARSEST_MESH * diagonal)));
    MeshOptions options = {*tolerance, DEFAULT_STITCH_TOLERANCE * diagonal};
    return smooth_faces_tessellate(ctx, smooth_faces, &options, result) &&
           polyhedron_check_closed(ctx, &result->mesh, "shell");
}

static bool place_smooth(Context *ctx, const SmoothFace *smooth, const Affine *map,
                         ShellSmoothFace *placed) {
    if (!surface_transform(ctx, &smooth->surface, map, &placed->surface)) return false;
    placed->region = &smooth->region;
    if (smooth->reversed) placed->outward = -placed->outward;
    if (surface_is_planar(&smooth->surface)) placed->margin = 0;
    return context_poll(ctx);
}

static void link_triangle(Shell *shell, size_t index, const Vec2 *uvs,
                          const ShellSmoothFace *smooth) {
    ShellTriangle *triangle = &shell->triangles[index];
    double moved = 0;
    triangle->smooth = smooth;
    for (size_t k = 0; k < 3; k++) {
        uint32_t vertex = shell->mesh.mesh.indices[3 * index + k];
        triangle->uvs[k] = surface_inner_uv(&smooth->surface, uvs[vertex]);
        Vec3 *exact = &shell->exact_positions[vertex];
        if (isnan(exact->x)) *exact = surface_point(&smooth->surface, triangle->uvs[k]);
        moved = greater(moved, vec3_distance(*exact, shell->mesh.mesh.positions[vertex]));
    }
    triangle->reach = smooth->margin + moved + shell->rounding;
    shell->reach = greater(shell->reach, triangle->reach);
}

static bool link_triangles(Context *ctx, Shell *shell, const SmoothFaceList *smooth_faces,
                           const Mesh *mesh) {
    shell->triangles = NEW(ctx, ShellTriangle, mesh->triangle_count);
    shell->exact_positions = NEW(ctx, Vec3, mesh->vertex_count);
    const SmoothFacePlace *places = polyhedron_find_smooth_faces(ctx, mesh, smooth_faces);
    if (!shell->triangles || !shell->exact_positions || !places) return false;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        shell->exact_positions[i].x = NAN;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        link_triangle(shell, i, mesh->uvs, &shell->smooth_faces[places[i].smooth]);
        if (!context_poll(ctx)) return false;
    }
    return true;
}

bool shell_from_faces(Context *ctx, const FaceList *faces, const Affine *map, double tolerance,
                      Shell *shell) {
    SmoothFaceList smooth_faces;
    Tessellation meshed;
    double stretch = affine_max_scale(map), own_tolerance = tolerance / stretch;
    if (!smooth_faces_create(ctx, faces, &smooth_faces) ||
        !mesh_smooths(ctx, &smooth_faces, &own_tolerance, &meshed))
        return false;
    bool was_inward = polyhedron_face_outward(&meshed.mesh);
    *shell = (Shell){.smooth_count = smooth_faces.count,
                     .smooth_faces = NEW(ctx, ShellSmoothFace, smooth_faces.count),
                     .tolerance = own_tolerance * stretch};
    if (!shell->smooth_faces || !mesh_solid_from_mesh(ctx, &meshed.mesh, map, &shell->mesh))
        return false;
    shell->rounding = rounding_at(box_magnitude(mesh_solid_bounds(&shell->mesh)));
    for (size_t i = 0; i < smooth_faces.count; i++) {
        shell->smooth_faces[i].outward = was_inward == (affine_determinant(map) < 0) ? 1 : -1;
        shell->smooth_faces[i].margin = meshed.error_bound * stretch;
        if (!place_smooth(ctx, &smooth_faces.items[i], map, &shell->smooth_faces[i])) return false;
    }
    return link_triangles(ctx, shell, &smooth_faces, &meshed.mesh);
}
