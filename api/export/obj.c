// Wavefront OBJ. A vertex has the same number in `v`, `vt` and `vn`, and each group is a `g`.
#include <string.h>

#include "api/export/formats.h"

#define FACE_LENGTH (3 * sizeof "f 4294967295/4294967295/4294967295")

// Lines of `width` numbers after a keyword.
typedef struct Statements {
    const char *keyword;
    const void *numbers;
    size_t width;
    int precision;
} Statements;

static char *format_statement(char *text, const void *items, size_t index) {
    const Statements *statements = items;
    const double *numbers = (const double *)statements->numbers + index * statements->width;
    text = stpcpy(text, statements->keyword);
    for (size_t i = 0; i < statements->width; i++) {
        *text++ = ' ';
        text = number_format(text, numbers[i], statements->precision);
    }
    *text++ = '\n';
    return text;
}

static void write_statements(Output *output, const Statements *statements, size_t count) {
    if (!statements->numbers) return;
    output_items(output, statements, count, sizeof "vn\n" + statements->width * NUMBER_LENGTH,
                 format_statement);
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

void write_obj(Output *output, const Mesh *mesh, int precision) {
    output_text(output, "# splined\n");
    write_statements(output, &(Statements){"v", mesh->positions, 3, precision}, mesh->vertex_count);
    write_statements(output, &(Statements){"vt", mesh->uvs, 2, precision}, mesh->vertex_count);
    write_statements(output, &(Statements){"vn", mesh->normals, 3, precision}, mesh->vertex_count);
    if (mesh->group_count == 0) write_faces(output, mesh, 0, mesh->triangle_count);
    for (size_t i = 0; i < mesh->group_count; i++) {
        MeshGroup group = mesh->groups[i];
        if (group.triangle_count == 0) continue;
        if (group.primitive == NO_INDEX)
            output_printf(output, "g face_%zu\n", i);
        else
            output_printf(output, "g primitive_%zu\n", (size_t)group.primitive);
        write_faces(output, mesh, group.first_triangle, group.triangle_count);
    }
}
