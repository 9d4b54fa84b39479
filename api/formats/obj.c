// Wavefront OBJ. A vertex has the same number in `v`, `vt` and `vn`, and each group is a `g`.
#include <string.h>

#include "api/formats/formats.h"
#include "api/formats/scene_write.h"
#include "api/text/number.h"
#include "api/text/table.h"

#define FACE_LENGTH (3 * sizeof "f 4294967295/4294967295/4294967295")

// `next_line` is a line end and the keyword.
static void write_statements(Output *output, const char *next_line, Table table, int precision) {
    if (table.first)
        output_table(output, table, &(Punctuation){next_line + 1, " ", next_line, "\n"}, precision);
}

typedef struct Faces {
    const Mesh *mesh;
    size_t first;
} Faces;

static char *format_corner(char *text, const Mesh *mesh, uint32_t number) {
    *text++ = ' ';
    text = number_format_index(text, number);
    if (mesh->uvs || mesh->normals) *text++ = '/';
    if (mesh->uvs) text = number_format_index(text, number);
    if (!mesh->normals) return text;
    *text++ = '/';
    return number_format_index(text, number);
}

static char *format_face(char *text, const void *items, size_t index) {
    const Faces *faces = items;
    const uint32_t *corners = faces->mesh->indices + 3 * (faces->first + index);
    *text++ = 'f';
    for (size_t i = 0; i < 3; i++)
        text = format_corner(text, faces->mesh, corners[i] + 1);
    *text++ = '\n';
    return text;
}

static void write_faces(Output *output, const Mesh *mesh, size_t first, size_t count) {
    output_items(output, &(Faces){mesh, first}, count, FACE_LENGTH, format_face);
}

// A name stays on its line, which neither a comment nor a continuation may then take over.
static void write_object(Output *output, const char *name) {
    output_text(output, *name ? "o " : "o part");
    for (; *name; name++)
        output_bytes(output, (uint8_t)*name < ' ' || strchr("#\\", *name) ? "_" : name, 1);
    output_text(output, "\n");
}

void write_obj_objects(Output *output, const Mesh *mesh, const ObjObject *objects,
                       size_t object_count, int precision) {
    output_text(output, "# splined\n");
    size_t count = mesh->vertex_count;
    write_statements(output, "\nv ", (Table){mesh->positions, count, sizeof(Vec3), 3}, precision);
    write_statements(output, "\nvt ", (Table){mesh->uvs, count, sizeof(Vec2), 2}, precision);
    write_statements(output, "\nvn ", (Table){mesh->normals, count, sizeof(Vec3), 3}, precision);
    if (mesh->group_count == 0) write_faces(output, mesh, 0, mesh->triangle_count);
    for (size_t i = 0, object = 0; i < mesh->group_count; i++) {
        for (; object < object_count && objects[object].first_group == i; object++)
            write_object(output, objects[object].name);
        MeshGroup group = mesh->groups[i];
        if (group.triangle_count == 0) continue;
        if (group.primitive == NO_INDEX)
            output_printf(output, "g face_%zu\n", i);
        else
            output_printf(output, "g primitive_%zu\n", (size_t)group.primitive);
        write_faces(output, mesh, group.first_triangle, group.triangle_count);
    }
}

void write_obj(Output *output, const Mesh *mesh, int precision) {
    write_obj_objects(output, mesh, NULL, 0, precision);
}
