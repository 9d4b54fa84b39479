// Binary glTF, after Khronos's glTF 2.0 specification: a header, a JSON chunk that describes one
// node with one primitive, and a chunk of that primitive's arrays. The node's translation is text,
// so it keeps the digits that float positions lose far from the origin.
#include "api/formats/binary.h"
#include "api/formats/formats.h"
#include "api/write/geometry.h"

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

// One array of the mesh. Its accessor and its buffer view have its number.
typedef struct Accessor {
    const char *attribute; // NULL for the indices
    const char *type;
    size_t count, item_bytes;
    ItemFormatter *put;
} Accessor;

typedef struct Model {
    const Mesh *mesh;
    Box bounds;
    Vec3 origin;
    double uv_scale;
    Accessor accessors[4]; // the positions first and the indices last
    size_t accessor_count, buffer_bytes;
} Model;

static char *put_position(char *bytes, const void *items, size_t index) {
    const Model *model = items;
    return put_vec3(bytes, vec3_sub(model->mesh->positions[index], model->origin));
}

static char *put_normal(char *bytes, const void *items, size_t index) {
    return put_vec3(bytes, ((const Model *)items)->mesh->normals[index]);
}

static char *put_uv(char *bytes, const void *items, size_t index) {
    const Model *model = items;
    Vec2 uv = vec2_scale(model->mesh->uvs[index], model->uv_scale);
    return put_float(put_float(bytes, uv.x), uv.y);
}

static char *put_index(char *bytes, const void *items, size_t index) {
    return put_uint32(bytes, ((const Model *)items)->mesh->indices[index]);
}

static size_t accessor_bytes(const Accessor *accessor) {
    return accessor->count * accessor->item_bytes;
}

static void add_accessor(Model *model, Accessor accessor) {
    model->accessors[model->accessor_count++] = accessor;
    model->buffer_bytes += accessor_bytes(&accessor);
}

// Parameters that would be infinite as floats are scaled into [-1, 1].
static double uv_scale(const Mesh *mesh) {
    double largest = 0;
    for (size_t i = 0; mesh->uvs && i < mesh->vertex_count; i++)
        largest = greater(largest, greater(fabs(mesh->uvs[i].x), fabs(mesh->uvs[i].y)));
    return largest > (double)FLT_MAX ? 1 / largest : 1;
}

static void add_accessors(Model *model) {
    const Mesh *mesh = model->mesh;
    size_t count = mesh->vertex_count, corners = 3 * mesh->triangle_count;
    add_accessor(model, (Accessor){"POSITION", "VEC3", count, VEC3_BYTES, put_position});
    if (mesh->normals)
        add_accessor(model, (Accessor){"NORMAL", "VEC3", count, VEC3_BYTES, put_normal});
    if (mesh->uvs)
        add_accessor(model, (Accessor){"TEXCOORD_0", "VEC2", count, 2 * sizeof(float), put_uv});
    add_accessor(model, (Accessor){NULL, "SCALAR", corners, sizeof(uint32_t), put_index});
}

static void describe_primitive(Writer *json, const Model *model) {
    size_t last = model->accessor_count - 1;
    begin_object(json, NULL);
    begin_object(json, "attributes");
    for (size_t i = 0; i < last; i++)
        write_size(json, model->accessors[i].attribute, i);
    end_container(json);
    write_size(json, "indices", last);
    write_size(json, "material", 0);
    begin_object(json, "extras");
    write_mesh_groups(json, model->mesh);
    end_container(json);
    end_container(json);
}

static void describe_mesh(Writer *json, const Model *model) {
    begin_list(json, "meshes");
    begin_object(json, NULL);
    begin_list(json, "primitives");
    describe_primitive(json, model);
    end_container(json);
    end_container(json);
    end_container(json);
}

// Matte, since glTF's default is pure metal, which is black in a scene with nothing to reflect.
// An open surface is seen from both sides.
static void describe_material(Writer *json) {
    begin_list(json, "materials");
    begin_object(json, NULL);
    begin_object(json, "pbrMetallicRoughness");
    write_numbers(json, "baseColorFactor", (double[]){0.6, 0.6, 0.6, 1}, 4);
    write_number(json, "metallicFactor", 0);
    write_number(json, "roughnessFactor", 0.7);
    end_container(json);
    write_bool(json, "doubleSided", true);
    end_container(json);
    end_container(json);
}

static void describe_accessors(Writer *json, const Model *model) {
    begin_list(json, "accessors");
    for (size_t i = 0; i < model->accessor_count; i++) {
        const Accessor *accessor = &model->accessors[i];
        begin_object(json, NULL);
        write_size(json, "bufferView", i);
        write_size(json, "componentType",
                   accessor->attribute ? COMPONENT_FLOAT : COMPONENT_UNSIGNED_INT);
        write_string(json, "type", accessor->type);
        write_size(json, "count", accessor->count);
        if (i == 0) {
            write_point(json, "min", vec3_as_floats(vec3_sub(model->bounds.min, model->origin)), 3);
            write_point(json, "max", vec3_as_floats(vec3_sub(model->bounds.max, model->origin)), 3);
        }
        end_container(json);
    }
    end_container(json);
}

static void describe_buffer(Writer *json, const Model *model) {
    begin_list(json, "bufferViews");
    for (size_t i = 0, offset = 0; i < model->accessor_count; i++) {
        const Accessor *accessor = &model->accessors[i];
        begin_object(json, NULL);
        write_size(json, "buffer", 0);
        write_size(json, "byteOffset", offset);
        write_size(json, "byteLength", accessor_bytes(accessor));
        write_size(json, "target", accessor->attribute ? TARGET_VERTICES : TARGET_INDICES);
        end_container(json);
        offset += accessor_bytes(accessor);
    }
    end_container(json);
    begin_list(json, "buffers");
    begin_object(json, NULL);
    write_size(json, "byteLength", model->buffer_bytes);
    end_container(json);
    end_container(json);
}

static void describe_scene(Writer *json, const Model *model) {
    write_size(json, "scene", 0);
    begin_list(json, "scenes");
    begin_object(json, NULL);
    write_indices(json, "nodes", &(uint32_t){0}, 1);
    end_container(json);
    end_container(json);
    begin_list(json, "nodes");
    begin_object(json, NULL);
    if (model->accessor_count > 0) write_size(json, "mesh", 0);
    if (vec3_magnitude(model->origin) > 0) write_point(json, "translation", model->origin, 3);
    end_container(json);
    end_container(json);
}

// The JSON chunk's text, padded.
static Output describe(Context *ctx, const Model *model) {
    Writer json = writer_create(ctx);
    begin_object(&json, NULL);
    begin_object(&json, "asset");
    write_string(&json, "version", "2.0");
    write_string(&json, "generator", "splined");
    end_container(&json);
    describe_scene(&json, model);
    if (model->accessor_count > 0) {
        describe_mesh(&json, model);
        describe_material(&json);
        describe_accessors(&json, model);
        describe_buffer(&json, model);
    }
    end_container(&json);
    output_bytes(&json.output, "   ", -output_size(&json.output) % CHUNK_ALIGNMENT);
    return json.output;
}

static void write_word(Output *output, size_t value) {
    char bytes[sizeof(uint32_t)];
    put_uint32(bytes, (uint32_t)value);
    output_bytes(output, bytes, sizeof bytes);
}

void write_glb(Output *output, const Mesh *mesh, Box bounds, Vec3 origin) {
    Model model = {mesh, bounds, origin, uv_scale(mesh)};
    // glTF has no empty arrays, so an empty mesh is a node with none.
    if (mesh->triangle_count > 0) add_accessors(&model);
    Output json = describe(output->ctx, &model);
    size_t json_bytes = output_size(&json);
    size_t file_bytes = FILE_HEADER_BYTES + CHUNK_HEADER_BYTES + json_bytes +
                        (model.buffer_bytes ? CHUNK_HEADER_BYTES + model.buffer_bytes : 0);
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
    if (model.buffer_bytes == 0) return;
    write_word(output, model.buffer_bytes);
    write_word(output, CHUNK_BINARY);
    for (size_t i = 0; i < model.accessor_count; i++) {
        const Accessor *accessor = &model.accessors[i];
        output_items(output, &model, accessor->count, accessor->item_bytes, accessor->put);
    }
}
