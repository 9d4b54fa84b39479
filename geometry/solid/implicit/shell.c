// Builds shells. The queries on them are in shell_query.c.
#include "geometry/solid/implicit/shell.h"

#include "geometry/brep/bounds.h"
#include "geometry/brep/tessellate/locate.h"
#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/mesh/repair.h"

// A shell is meshed to no more than this share of its diagonal.
#define COARSEST_MESH 2.5e-4

// The tolerance is rounded down to a power of two, so that copies of a shell get the same mesh.
static bool mesh_sheets(Context *ctx, const SheetList *sheets, double *tolerance,
                        Tessellation *result) {
    Box bounds;
    if (!sheets_rough_bounds(ctx, sheets, &bounds)) return false;
    double diagonal = greater(box_diagonal(bounds), 1 / MAX_MAGNITUDE);
    *tolerance = ldexp(1, ilogb(lesser(*tolerance, COARSEST_MESH * diagonal)));
    MeshOptions options = {*tolerance, DEFAULT_STITCH_TOLERANCE * diagonal};
    return sheets_tessellate(ctx, sheets, &options, result) &&
           polyhedron_check_closed(ctx, &result->mesh, "shell");
}

static bool place_sheet(Context *ctx, const Sheet *sheet, const Affine *map, ShellSheet *placed) {
    if (!surface_transform(ctx, &sheet->surface, map, &placed->surface)) return false;
    placed->region = &sheet->region;
    if (sheet->reversed) placed->outward = -placed->outward;
    if (surface_is_planar(&sheet->surface)) placed->margin = 0;
    return context_poll(ctx);
}

static void link_triangle(Shell *shell, size_t index, const Vec2 *uvs, const ShellSheet *sheet) {
    ShellTriangle *triangle = &shell->triangles[index];
    double moved = 0;
    triangle->sheet = sheet;
    for (size_t k = 0; k < 3; k++) {
        uint32_t vertex = shell->skin.mesh.indices[3 * index + k];
        triangle->uvs[k] = surface_inner_uv(&sheet->surface, uvs[vertex]);
        Vec3 *exact = &shell->exact_positions[vertex];
        if (isnan(exact->x)) *exact = surface_point(&sheet->surface, triangle->uvs[k]);
        moved = greater(moved, vec3_distance(*exact, shell->skin.mesh.positions[vertex]));
    }
    triangle->reach = sheet->margin + moved + shell->noise;
    shell->reach = greater(shell->reach, triangle->reach);
}

static bool link_triangles(Context *ctx, Shell *shell, const SheetList *sheets, const Mesh *mesh) {
    shell->triangles = NEW(ctx, ShellTriangle, mesh->triangle_count);
    shell->exact_positions = NEW(ctx, Vec3, mesh->vertex_count);
    const SheetPlace *places = polyhedron_find_sheets(ctx, mesh, sheets);
    if (!shell->triangles || !shell->exact_positions || !places) return false;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        shell->exact_positions[i].x = NAN;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        link_triangle(shell, i, mesh->uvs, &shell->sheets[places[i].sheet]);
        if (!context_poll(ctx)) return false;
    }
    return true;
}

bool shell_from_faces(Context *ctx, const FaceList *faces, const Affine *map, double tolerance,
                      Shell *shell) {
    SheetList sheets;
    Tessellation meshed;
    double stretch = affine_max_scale(map), own_tolerance = tolerance / stretch;
    if (!sheets_from_faces(ctx, faces, &sheets) ||
        !mesh_sheets(ctx, &sheets, &own_tolerance, &meshed))
        return false;
    bool was_inward = polyhedron_face_outward(&meshed.mesh);
    *shell = (Shell){.sheet_count = sheets.count,
                     .sheets = NEW(ctx, ShellSheet, sheets.count),
                     .tolerance = own_tolerance * stretch};
    if (!shell->sheets || !skin_from_mesh(ctx, &meshed.mesh, map, &shell->skin)) return false;
    shell->noise = rounding_at(box_magnitude(skin_bounds(&shell->skin)));
    for (size_t i = 0; i < sheets.count; i++) {
        shell->sheets[i].outward = was_inward == (affine_determinant(map) < 0) ? 1 : -1;
        shell->sheets[i].margin = meshed.error_bound * stretch;
        if (!place_sheet(ctx, &sheets.items[i], map, &shell->sheets[i])) return false;
    }
    return link_triangles(ctx, shell, &sheets, &meshed.mesh);
}
