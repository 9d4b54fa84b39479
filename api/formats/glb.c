// Binary glTF, after Khronos's glTF 2.0 specification: a header, a JSON chunk that describes nodes
// and the meshes that they share, and a chunk of those meshes' arrays. A node's translation is
// text, so it keeps the digits that float positions lose far from the origin.
#include "api/formats/binary.h"
#include "api/formats/formats.h"
#include "api/formats/glb_layout.h"
#include "api/write/geometry.h"
#include "geometry/base/buckets.h"

enum {
    GLB_MAGIC = 0x46546c67,
    GLB_VERSION = 2,
    CHUNK_JSON = 0x4e4f534a,
    CHUNK_BINARY = 0x004e4942,
    FILE_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
    CHUNK_ALIGNMENT = 4,
    COMPONENT_UNSIGNED_INT = 5125,
    COMPONENT_FLOAT = 5126,
    TARGET_VERTICES = 34962,
    TARGET_INDICES = 34963,
};

typedef struct Glb {
    const Scene *scene;
    const GlbFrame *frames;
    const Affine *root;
    GlbLayout layout;
    Buckets children; // of each node, and then the roots
} Glb;

static void write_name(Writer *json, const char *name) {
    if (name && *name) write_string(json, "name", name);
}

static void describe_primitive(Writer *json, const GlbLayout *layout, const GlbMesh *mesh,
                               const GlbPrimitive *primitive, size_t material) {
    begin_object(json, NULL);
    begin_object(json, "attributes");
    for (size_t i = mesh->first_accessor; layout->accessors.items[i].attribute; i++)
        write_size(json, layout->accessors.items[i].attribute, i);
    end_container(json);
    write_size(json, "indices", primitive->accessor);
    write_size(json, "material",
               material == NO_INDEX || primitive->keeps_color ? primitive->material : material);
    begin_object(json, "extras");
    write_mesh_groups(json, &primitive->mesh);
    end_container(json);
    end_container(json);
}

// The material is NO_INDEX for the part as it is.
static void describe_mesh(Writer *json, const Glb *glb, GlbVariant variant) {
    const GlbMesh *mesh = &glb->layout.meshes[variant.part];
    if (mesh->primitives.count == 0) return;
    begin_object(json, NULL);
    write_name(json, glb->scene->parts.items[variant.part].name);
    begin_list(json, "primitives");
    for (size_t i = 0; i < mesh->primitives.count; i++)
        describe_primitive(json, &glb->layout, mesh, &mesh->primitives.items[i], variant.material);
    end_container(json);
    end_container(json);
}

static void describe_meshes(Writer *json, const Glb *glb) {
    begin_list(json, "meshes");
    for (size_t i = 0; i < glb->scene->parts.count; i++)
        describe_mesh(json, glb, (GlbVariant){i, NO_INDEX});
    for (size_t i = 0; i < glb->layout.variants.count && context_poll(json->output.ctx); i++)
        describe_mesh(json, glb, glb->layout.variants.items[i]);
    end_container(json);
}

// From sRGB, after IEC 61966-2-1.
static double linear_light(double value) {
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

// Matte, since glTF's default is pure metal, which is black in a scene with nothing to reflect.
// An open surface is seen from both sides.
static void describe_material(Writer *json, Color color) {
    double factors[] = {0.6, 0.6, 0.6, color.is_given ? color.rgba[3] : 1};
    for (size_t i = 0; color.is_given && i < 3; i++)
        factors[i] = lesser(linear_light(color.rgba[i]), 1);
    begin_object(json, NULL);
    begin_object(json, "pbrMetallicRoughness");
    write_numbers(json, "baseColorFactor", factors, 4);
    write_number(json, "metallicFactor", 0);
    write_number(json, "roughnessFactor", 0.7);
    end_container(json);
    if (factors[3] < 1) write_string(json, "alphaMode", "BLEND");
    write_bool(json, "doubleSided", true);
    end_container(json);
}

static void describe_accessors(Writer *json, const GlbLayout *layout) {
    begin_list(json, "accessors");
    for (size_t i = 0; i < layout->accessors.count; i++) {
        const Accessor *accessor = &layout->accessors.items[i];
        begin_object(json, NULL);
        write_size(json, "bufferView", i);
        write_size(json, "componentType",
                   accessor->attribute ? COMPONENT_FLOAT : COMPONENT_UNSIGNED_INT);
        write_string(json, "type", accessor->type);
        write_size(json, "count", accessor->count);
        const GlbFrame *frame = accessor->frame;
        if (frame) {
            write_point(json, "min", vec3_as_floats(vec3_sub(frame->bounds.min, frame->origin)), 3);
            write_point(json, "max", vec3_as_floats(vec3_sub(frame->bounds.max, frame->origin)), 3);
        }
        end_container(json);
    }
    end_container(json);
}

static void describe_buffer(Writer *json, const GlbLayout *layout) {
    begin_list(json, "bufferViews");
    for (size_t i = 0, offset = 0; i < layout->accessors.count; i++) {
        const Accessor *accessor = &layout->accessors.items[i];
        begin_object(json, NULL);
        write_size(json, "buffer", 0);
        write_size(json, "byteOffset", offset);
        write_size(json, "byteLength", accessor->count * accessor->item_bytes);
        write_size(json, "target", accessor->attribute ? TARGET_VERTICES : TARGET_INDICES);
        end_container(json);
        offset += accessor->count * accessor->item_bytes;
    }
    end_container(json);
    begin_list(json, "buffers");
    begin_object(json, NULL);
    write_size(json, "byteLength", layout->buffer_bytes);
    end_container(json);
    end_container(json);
}

static void describe_placement(Writer *json, Affine map) {
    if (vec3_equal(map.x, vec3_axis(0)) && vec3_equal(map.y, vec3_axis(1)) &&
        vec3_equal(map.z, vec3_axis(2))) {
        if (vec3_magnitude(map.origin) > 0) write_point(json, "translation", map.origin, 3);
        return;
    }
    Vec4 columns[] = {{map.x, 0}, {map.y, 0}, {map.z, 0}, {map.origin, 1}};
    write_flat(json, "matrix", (Table){columns, COUNT_OF(columns), sizeof *columns, 4});
}

static void describe_children(Writer *json, const char *key, const Glb *glb, size_t node) {
    size_t count = bucket_size(glb->children, node);
    if (count > 0) write_indices(json, key, bucket_items(glb->children, node), count);
}

// A node with a part has no children, so its map can take in the part's origin.
static void describe_node(Writer *json, const Glb *glb, size_t index) {
    const SceneNode *node = &glb->scene->nodes.items[index];
    Affine map = node->to_parent;
    begin_object(json, NULL);
    write_name(json, node->name);
    if (node->part != NO_INDEX) {
        uint32_t mesh = glb->layout.node_meshes[index];
        if (mesh != NO_INDEX) write_size(json, "mesh", mesh);
        map.origin = affine_point(&map, glb->frames[node->part].origin);
    }
    describe_placement(json, map);
    describe_children(json, "children", glb, index);
    end_container(json);
}

static void describe_scene(Writer *json, const Glb *glb) {
    uint32_t count = (uint32_t)glb->scene->nodes.count;
    write_size(json, "scene", 0);
    begin_list(json, "scenes");
    begin_object(json, NULL);
    if (glb->root)
        write_indices(json, "nodes", &count, 1);
    else
        describe_children(json, "nodes", glb, count);
    end_container(json);
    end_container(json);
    begin_list(json, "nodes");
    for (size_t i = 0; i < count && context_poll(json->output.ctx); i++)
        describe_node(json, glb, i);
    if (glb->root) {
        begin_object(json, NULL);
        describe_placement(json, *glb->root);
        describe_children(json, "children", glb, count);
        end_container(json);
    }
    end_container(json);
}

// The JSON chunk's text, padded.
static Output describe(Context *ctx, const Glb *glb) {
    Writer json = writer_create(ctx);
    begin_object(&json, NULL);
    begin_object(&json, "asset");
    write_string(&json, "version", "2.0");
    write_string(&json, "generator", "splined");
    end_container(&json);
    describe_scene(&json, glb);
    if (glb->layout.accessors.count > 0) {
        describe_meshes(&json, glb);
        begin_list(&json, "materials");
        for (size_t i = 0; i < glb->layout.materials.count; i++)
            describe_material(&json, glb->layout.materials.items[i]);
        end_container(&json);
        describe_accessors(&json, &glb->layout);
        describe_buffer(&json, &glb->layout);
    }
    end_container(&json);
    output_bytes(&json.output, "   ", -output_size(&json.output) % CHUNK_ALIGNMENT);
    return json.output;
}

static bool find_children(Context *ctx, const Scene *scene, Buckets *children) {
    size_t count = scene->nodes.count;
    uint32_t *parents = NEW(ctx, uint32_t, count);
    for (size_t i = 0; parents && i < count; i++)
        parents[i] = (uint32_t)size_min(scene->nodes.items[i].parent, count);
    return parents && buckets_create(ctx, parents, count, count + 1, children);
}

static void write_word(Output *output, size_t value) {
    char bytes[sizeof(uint32_t)];
    put_uint32(bytes, (uint32_t)value);
    output_bytes(output, bytes, sizeof bytes);
}

void write_glb_scene(Output *output, const Scene *scene, const GlbFrame *frames,
                     const Affine *root) {
    SCRATCH(scratch, output->ctx);
    Glb glb = {scene, frames, root};
    if (!glb_lay_out(&scratch, scene, frames, &glb.layout) ||
        !find_children(&scratch, scene, &glb.children))
        return;
    Output json = describe(output->ctx, &glb);
    size_t json_bytes = output_size(&json), buffer_bytes = glb.layout.buffer_bytes;
    size_t file_bytes = FILE_HEADER_BYTES + CHUNK_HEADER_BYTES + json_bytes +
                        (buffer_bytes ? CHUNK_HEADER_BYTES + buffer_bytes : 0);
    if (file_bytes > UINT32_MAX) {
        failure_record(output->ctx->failure, STATUS_INVALID,
                       "a GLB file holds at most 4 GiB; ask for obj, or a coarser tolerance");
        return;
    }
    write_word(output, GLB_MAGIC);
    write_word(output, GLB_VERSION);
    write_word(output, file_bytes);
    write_word(output, json_bytes);
    write_word(output, CHUNK_JSON);
    output_append(output, &json);
    if (buffer_bytes == 0) return;
    write_word(output, buffer_bytes);
    write_word(output, CHUNK_BINARY);
    for (size_t i = 0; i < glb.layout.accessors.count; i++) {
        const Accessor *accessor = &glb.layout.accessors.items[i];
        output_items(output, accessor, accessor->count, accessor->item_bytes, accessor->put);
    }
}

void write_glb(Output *output, const Mesh *mesh, Box bounds, Vec3 origin) {
    ScenePart part = {.mesh = *mesh};
    SceneNode node = {.parent = NO_INDEX, .to_parent = affine_identity()};
    write_glb_scene(output, &(Scene){{&part, 1}, {&node, 1}}, &(GlbFrame){bounds, origin}, NULL);
}
