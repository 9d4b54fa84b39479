#include "geometry/brep/tessellate/locate.h"

// A face's triangles come in the order of its smooth faces. This finds a triangle's, from `first`
// on.
static size_t find_smooth(const SmoothFaceList *smooth_faces, size_t first, size_t face,
                          Vec2 outer_uv) {
    while (smooth_faces->items[first].source < face)
        first++;
    for (size_t i = first; i < smooth_faces->count && smooth_faces->items[i].source == face; i++) {
        Vec2 uv = surface_inner_uv(&smooth_faces->items[i].surface, outer_uv);
        if (box_distance(smooth_faces->items[i].box, vec3_from_xy(uv)) == 0) return i;
    }
    return first;
}

SmoothFacePlace *polyhedron_find_smooth_faces(Context *ctx, const Mesh *mesh,
                                              const SmoothFaceList *smooth_faces) {
    SmoothFacePlace *places = NEW(ctx, SmoothFacePlace, mesh->triangle_count);
    for (size_t face = 0, smooth = 0; places && face < mesh->group_count; face++) {
        MeshGroup group = mesh->groups[face];
        for (size_t i = group.first_triangle; i < group.first_triangle + group.triangle_count;
             i++) {
            Vec2 middle = {0};
            for (size_t k = 0; k < 3; k++)
                middle = vec2_add(middle, vec2_scale(mesh->uvs[mesh->indices[3 * i + k]], 1.0 / 3));
            smooth = find_smooth(smooth_faces, smooth, face, middle);
            places[i] = (SmoothFacePlace){
                smooth, surface_inner_uv(&smooth_faces->items[smooth].surface, middle)};
            if (!context_poll(ctx)) return NULL;
        }
    }
    return places;
}
