#include "geometry/brep/tessellate/locate.h"

// A face's triangles come in the order of its sheets. This finds a triangle's, from `first` on.
static size_t find_sheet(const SheetList *sheets, size_t first, size_t face, Vec2 outer_uv) {
    while (sheets->items[first].face < face)
        first++;
    for (size_t i = first; i < sheets->count && sheets->items[i].face == face; i++) {
        Vec2 uv = surface_inner_uv(&sheets->items[i].surface, outer_uv);
        if (box_distance(sheets->items[i].box, vec3_from_xy(uv)) == 0) return i;
    }
    return first;
}

SheetPlace *polyhedron_find_sheets(Context *ctx, const Mesh *mesh, const SheetList *sheets) {
    SheetPlace *places = NEW(ctx, SheetPlace, mesh->triangle_count);
    for (size_t face = 0, sheet = 0; places && face < mesh->group_count; face++) {
        MeshGroup group = mesh->groups[face];
        for (size_t i = group.first_triangle; i < group.first_triangle + group.triangle_count;
             i++) {
            Vec2 middle = {0};
            for (size_t k = 0; k < 3; k++)
                middle = vec2_add(middle, vec2_scale(mesh->uvs[mesh->indices[3 * i + k]], 1.0 / 3));
            sheet = find_sheet(sheets, sheet, face, middle);
            places[i] =
                (SheetPlace){sheet, surface_inner_uv(&sheets->items[sheet].surface, middle)};
            if (!context_poll(ctx)) return NULL;
        }
    }
    return places;
}
