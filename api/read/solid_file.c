// Each part becomes a leaf once, and its instances are copies that share its faces or its mesh.
#include "api/read/solid_file.h"

#include "api/read/file.h"
#include "geometry/mesh/repair.h"

// The meshes of an OBJ file are mended together, since one surface may run through several objects.
static bool join_meshes(Context *ctx, const Scene *scene, Mesh *mesh) {
    Vec3Array positions = {0};
    IndexArray indices = {0};
    *mesh = scene->parts.items->mesh;
    if (scene->parts.count == 1) return true;
    for (size_t i = 0; i < scene->parts.count; i++) {
        const Mesh *part = &scene->parts.items[i].mesh;
        if (!context_poll(ctx) || !ARRAY_RESERVE(ctx, &positions, part->vertex_count) ||
            !ARRAY_RESERVE(ctx, &indices, 3 * part->triangle_count))
            return false;
        for (size_t k = 0; k < 3 * part->triangle_count; k++)
            indices.items[indices.count++] = (uint32_t)positions.count + part->indices[k];
        for (size_t k = 0; k < part->vertex_count; k++)
            positions.items[positions.count++] = part->positions[k];
    }
    *mesh = (Mesh){positions.count, indices.count / 3, .positions = positions.items,
                   .indices = indices.items};
    return true;
}

// Only the welded mesh is kept, which is a fraction of what an STL file lists.
static bool solid_from_meshes(Context *ctx, Context *scratch, const Scene *scene, Solid *solid) {
    Mesh mesh;
    if (!join_meshes(scratch, scene, &mesh) || !polyhedron_mend(scratch, solid->snap, &mesh))
        return false;
    solid->kind = SOLID_MESH;
    solid->mesh = (Mesh){mesh.vertex_count, mesh.triangle_count,
                         .positions = NEW_COPY(ctx, Vec3, mesh.positions, mesh.vertex_count),
                         .indices = NEW_COPY(ctx, uint32_t, mesh.indices, 3 * mesh.triangle_count)};
    return solid->mesh.positions && solid->mesh.indices;
}

static bool leaf_from_part(Context *ctx, const ScenePart *part, double snap, Solid *leaf) {
    if (part->faces.count > 0) {
        *leaf = (Solid){SOLID_SHELL, .shell = part->faces};
        return true;
    }
    *leaf = (Solid){SOLID_MESH, .mesh = part->mesh};
    return polyhedron_mend(ctx, snap, &leaf->mesh);
}

static bool solid_from_instances(Context *ctx, const Scene *scene, Solid *solid) {
    Solid *leaves = NEW(ctx, Solid, scene->parts.count);
    solid->children.items = NEW(ctx, Solid, scene->nodes.count);
    solid->is_one_primitive = true;
    if (!leaves || !solid->children.items) return false;
    for (size_t i = 0; i < scene->parts.count; i++)
        if (scene->parts.items[i].is_solid &&
            !leaf_from_part(ctx, &scene->parts.items[i], solid->snap, &leaves[i]))
            return false;
    for (size_t i = 0; i < scene->nodes.count; i++) {
        const SceneNode *node = &scene->nodes.items[i];
        if (node->part == NO_INDEX || !scene->parts.items[node->part].is_solid) continue;
        Solid *instance = &solid->children.items[solid->children.count++];
        *instance = leaves[node->part];
        instance->transform = node->to_world;
    }
    return solid->children.count > 0 ||
           FAIL(ctx, STATUS_INVALID, "the file has no closed part, and so no inside");
}

bool read_solid_file(Node node, Solid *solid) {
    Context *ctx = node_context(node);
    SceneOptions options = {0};
    const char *unit_name = NULL;
    Text bytes;
    Scene scene;
    Box bounds;
    if (!read_units(optional(node, "units"), &options.unit, &unit_name) ||
        !read_file_bytes(node, &bytes))
        return false;
    SCRATCH(scratch, ctx);
    if (!scene_read(&scratch, bytes, &options, &scene)) return BLAME(node);

    Solid contents = {SOLID_UNION, affine_identity(), solid->snap};
    bool has_instances = scene.has_units || scene.parts.count == 0;
    if (has_instances) context_adopt(ctx, &scratch);
    if (!(has_instances ? solid_from_instances(ctx, &scene, &contents)
                        : solid_from_meshes(ctx, &scratch, &scene, &contents)) ||
        !solid_bounds(ctx, &contents, &bounds))
        return BLAME(node);
    double magnitude = box_magnitude(bounds);
    double precision = scene.holds_floats ? (double)FLT_EPSILON * magnitude : scene.uncertainty;
    if (contents.snap == 0 && precision > precision_at(magnitude)) contents.snap = precision;
    contents.transform = solid->transform;
    *solid = contents;
    return true;
}
