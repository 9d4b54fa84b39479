#include "api/formats/scene.h"

#include <inttypes.h>
#include <string.h>

bool refuse_omission(Context *ctx, Status status, Omission omission) {
    return FAIL(ctx, status,
                "#%" PRIu64 " on line %zu, in the part \"%.40s\", cannot be built: %.180s; "
                "partial=true gives the rest",
                omission.place.entity, omission.place.line, omission.part, omission.reason);
}

bool scene_omit(Context *ctx, Scene *scene, bool partial, Omission omission) {
    return partial ? ARRAY_PUSH(ctx, &scene->skipped, omission)
                   : refuse_omission(ctx, STATUS_INVALID, omission);
}

bool scene_add_mesh(Context *ctx, Scene *scene, const char *name, Mesh mesh) {
    if (mesh.group_count == 0) {
        MeshGroup all = {0, mesh.triangle_count, NO_INDEX};
        mesh.groups = NEW_COPY(ctx, MeshGroup, &all, 1);
        mesh.group_count = 1;
    }
    ScenePart part = {name, .mesh = mesh, .colors = NEW_ZEROED(ctx, Color, mesh.group_count)};
    SceneNode node = {name, NO_INDEX, (uint32_t)scene->parts.count, affine_identity(),
                      affine_identity()};
    return context_ok(ctx) && ARRAY_PUSH(ctx, &scene->parts, part) &&
           ARRAY_PUSH(ctx, &scene->nodes, node);
}

bool mesh_from_corners(Context *ctx, Vec3Array corners, Mesh *mesh) {
    *mesh = (Mesh){corners.count, corners.count / 3, .positions = corners.items,
                   .indices = NEW(ctx, uint32_t, corners.count)};
    if (!mesh->indices) return false;
    for (uint32_t i = 0; i < corners.count; i++)
        mesh->indices[i] = i;
    return mesh_weld(ctx, mesh);
}

const char *scene_name(Context *ctx, Text name) {
    char *start = NEW(ctx, char, 2 * name.size + 1), *end = start;
    if (!start) return NULL;
    for (size_t size = 0; name.size > 0; name = text_after(name, size_max(size, 1))) {
        size = utf8_character_size(name);
        end = size ? mempcpy(end, name.bytes, size) : utf8_encode(end, (uint8_t)name.bytes[0]);
    }
    *end = '\0';
    return start;
}
