// A primitive for each colour of a part, not for each face, keeps a viewer's draw calls few.
#include "api/formats/glb_layout.h"

#include <float.h>

#include "api/formats/binary.h"

#define COLOR_STEPS 32767 // colours that are equal in so many are one material

static char *put_position(char *bytes, const void *items, size_t index) {
    const Accessor *accessor = items;
    return put_vec3(bytes,
                    vec3_sub(((const Vec3 *)accessor->values)[index], accessor->frame->origin));
}

static char *put_normal(char *bytes, const void *items, size_t index) {
    return put_vec3(bytes, ((const Vec3 *)((const Accessor *)items)->values)[index]);
}

static char *put_uv(char *bytes, const void *items, size_t index) {
    const Accessor *accessor = items;
    Vec2 uv = vec2_scale(((const Vec2 *)accessor->values)[index], accessor->scale);
    return put_float(put_float(bytes, uv.x), uv.y);
}

static char *put_index(char *bytes, const void *items, size_t index) {
    return put_uint32(bytes, ((const uint32_t *)((const Accessor *)items)->values)[index]);
}

static bool add_accessor(Context *ctx, GlbLayout *layout, Accessor accessor) {
    layout->buffer_bytes += accessor.count * accessor.item_bytes;
    return ARRAY_PUSH(ctx, &layout->accessors, accessor);
}

// Parameters that would be infinite as floats are scaled into [-1, 1].
static double uv_scale(const Mesh *mesh) {
    double largest = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        largest = greater(largest, greater(fabs(mesh->uvs[i].x), fabs(mesh->uvs[i].y)));
    return largest > (double)FLT_MAX ? 1 / largest : 1;
}

static bool add_vertices(Context *ctx, GlbLayout *layout, const Mesh *mesh, const GlbFrame *frame) {
    size_t count = mesh->vertex_count;
    return add_accessor(ctx, layout,
                        (Accessor){"POSITION", "VEC3", count, VEC3_BYTES, put_position,
                                   mesh->positions, frame}) &&
           (!mesh->normals || add_accessor(ctx, layout,
                                           (Accessor){"NORMAL", "VEC3", count, VEC3_BYTES,
                                                      put_normal, mesh->normals})) &&
           (!mesh->uvs || add_accessor(ctx, layout,
                                       (Accessor){"TEXCOORD_0", "VEC2", count, 2 * sizeof(float),
                                                  put_uv, mesh->uvs, .scale = uv_scale(mesh)}));
}

static bool find_material(Context *ctx, GlbLayout *layout, Color color, size_t *material) {
    uint64_t key = color.is_given;
    for (size_t i = 0; color.is_given && i < 4; i++)
        key = key * (COLOR_STEPS + 1) + (uint64_t)round(color.rgba[i] * COLOR_STEPS);
    uint32_t *number = index_map_entry(ctx, &layout->material_numbers, key);
    if (!number) return false;
    if (*number == NO_INDEX) *number = (uint32_t)layout->materials.count;
    *material = *number;
    return *material < layout->materials.count || ARRAY_PUSH(ctx, &layout->materials, color);
}

// Makes the primitives, with their counts. Gives each group its primitive, or NO_INDEX.
static bool count_primitives(Context *ctx, GlbLayout *layout, const ScenePart *part, GlbMesh *mesh,
                             uint32_t *owners) {
    IndexMap numbers = {0};
    for (size_t i = 0; i < part->mesh.group_count; i++) {
        size_t material = 0;
        uint32_t *number = NULL;
        bool keeps_color = layout->recolors && part->colors[i].is_own;
        owners[i] = NO_INDEX;
        if (part->mesh.groups[i].triangle_count == 0) continue;
        if (!find_material(ctx, layout, part->colors[i], &material) ||
            !(number = index_map_entry(ctx, &numbers, 2 * material + keeps_color)))
            return false;
        if (*number == NO_INDEX) {
            *number = (uint32_t)mesh->primitives.count;
            if (!ARRAY_PUSH(ctx, &mesh->primitives,
                            (GlbPrimitive){.material = material, .keeps_color = keeps_color}))
                return false;
        }
        owners[i] = *number;
        mesh->primitives.items[*number].mesh.group_count++;
        mesh->primitives.items[*number].mesh.triangle_count += part->mesh.groups[i].triangle_count;
    }
    return true;
}

static bool divide_by_color(Context *ctx, GlbLayout *layout, const ScenePart *part, GlbMesh *mesh) {
    const Mesh *whole = &part->mesh;
    uint32_t *owners = NEW(ctx, uint32_t, whole->group_count);
    if (!owners || !count_primitives(ctx, layout, part, mesh, owners)) return false;
    if (mesh->primitives.count == 1) {
        mesh->primitives.items->mesh = *whole;
        return true;
    }
    for (size_t i = 0; i < mesh->primitives.count; i++) {
        Mesh *own = &mesh->primitives.items[i].mesh;
        *own = (Mesh){.indices = NEW(ctx, uint32_t, 3 * own->triangle_count),
                      .groups = NEW(ctx, MeshGroup, own->group_count)};
        if (!context_ok(ctx)) return false;
    }
    for (size_t i = 0; i < whole->group_count; i++) {
        if (owners[i] == NO_INDEX) continue;
        Mesh *own = &mesh->primitives.items[owners[i]].mesh;
        MeshGroup group = whole->groups[i];
        memcpy(own->indices + 3 * own->triangle_count, whole->indices + 3 * group.first_triangle,
               3 * group.triangle_count * sizeof(uint32_t));
        own->groups[own->group_count++] =
            (MeshGroup){own->triangle_count, group.triangle_count, group.primitive};
        own->triangle_count += group.triangle_count;
    }
    return true;
}

static bool add_primitives(Context *ctx, GlbLayout *layout, const ScenePart *part, GlbMesh *mesh) {
    GlbPrimitive plain = {part->mesh};
    if (part->colors ? !divide_by_color(ctx, layout, part, mesh)
                     : !find_material(ctx, layout, (Color){0}, &plain.material) ||
                           !ARRAY_PUSH(ctx, &mesh->primitives, plain))
        return false;
    for (size_t i = 0; i < mesh->primitives.count; i++) {
        GlbPrimitive *primitive = &mesh->primitives.items[i];
        primitive->accessor = layout->accessors.count;
        if (!add_accessor(ctx, layout,
                          (Accessor){NULL, "SCALAR", 3 * primitive->mesh.triangle_count,
                                     sizeof(uint32_t), put_index, primitive->mesh.indices}))
            return false;
    }
    return true;
}

// `count` is that of the parts' meshes.
static bool choose_meshes(Context *ctx, const Scene *scene, size_t count, GlbLayout *layout) {
    IndexMap numbers = {0};
    for (size_t i = 0; i < scene->nodes.count; i++) {
        const SceneNode *node = &scene->nodes.items[i];
        bool has_mesh = node->part != NO_INDEX && layout->meshes[node->part].primitives.count > 0;
        layout->node_meshes[i] = has_mesh ? (uint32_t)layout->meshes[node->part].number : NO_INDEX;
        if (!has_mesh || !node->color.is_given) continue;
        GlbVariant variant = {node->part};
        uint32_t *number = NULL;
        if (!find_material(ctx, layout, node->color, &variant.material) ||
            !(number = index_map_entry(ctx, &numbers,
                                       index_pair(node->part, (uint32_t)variant.material))))
            return false;
        if (*number == NO_INDEX) {
            *number = (uint32_t)(count + layout->variants.count);
            if (!ARRAY_PUSH(ctx, &layout->variants, variant)) return false;
        }
        layout->node_meshes[i] = *number;
    }
    return true;
}

bool glb_lay_out(Context *ctx, const Scene *scene, const GlbFrame *frames, GlbLayout *layout) {
    *layout = (GlbLayout){NEW_ZEROED(ctx, GlbMesh, scene->parts.count),
                          NEW(ctx, uint32_t, scene->nodes.count)};
    if (!layout->meshes || !layout->node_meshes) return false;
    for (size_t i = 0; i < scene->nodes.count; i++)
        layout->recolors |= scene->nodes.items[i].color.is_given;
    size_t number = 0;
    for (size_t i = 0; i < scene->parts.count; i++) {
        const ScenePart *part = &scene->parts.items[i];
        if (part->mesh.triangle_count == 0) continue;
        layout->meshes[i] = (GlbMesh){number++, layout->accessors.count};
        if (!add_vertices(ctx, layout, &part->mesh, &frames[i]) ||
            !add_primitives(ctx, layout, part, &layout->meshes[i]))
            return false;
    }
    return choose_meshes(ctx, scene, number, layout);
}
