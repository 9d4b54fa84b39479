#include "api/write/geometry.h"

#include <string.h>

static void write_knots(Writer *writer, const char *key, const Basis *basis) {
    write_exact(writer, key, (Table){basis->knots, basis_knot_count(basis), sizeof(double), 1});
}

static void write_control_points(Writer *writer, const char *key, const Control *controls,
                                 size_t count, size_t dimension) {
    write_rows(writer, key, (Table){controls, count, sizeof *controls, dimension});
}

static void write_weights(Writer *writer, const char *key, const Control *controls, size_t count) {
    write_exact(writer, key, (Table){&controls->weight, count, sizeof *controls, 1});
}

void write_curve_fields(Writer *writer, const Curve *curve) {
    size_t count = curve->basis.count;
    write_string(writer, "type", "nurbs");
    write_size(writer, "degree", curve->basis.degree);
    write_knots(writer, "knots", &curve->basis);
    write_control_points(writer, "points", curve->controls, count, curve->dimension);
    if (controls_are_rational(curve->controls, count))
        write_weights(writer, "weights", curve->controls, count);
}

void write_curve(Writer *writer, const char *key, const Curve *curve) {
    begin_object(writer, key);
    write_curve_fields(writer, curve);
    end_container(writer);
}

void write_net(Writer *writer, const Control *controls, size_t rows, size_t columns) {
    begin_list(writer, "points");
    for (size_t i = 0; i < rows; i++)
        write_control_points(writer, NULL, controls + i * columns, columns, 3);
    end_container(writer);
    if (controls_are_rational(controls, rows * columns)) {
        begin_list(writer, "weights");
        for (size_t i = 0; i < rows; i++)
            write_weights(writer, NULL, controls + i * columns, columns);
        end_container(writer);
    }
}

void write_surface(Writer *writer, const char *key, const Surface *surface) {
    begin_object(writer, key);
    write_string(writer, "type", "nurbs");
    write_size(writer, "degree_u", surface->u.degree);
    write_size(writer, "degree_v", surface->v.degree);
    write_knots(writer, "knots_u", &surface->u);
    write_knots(writer, "knots_v", &surface->v);
    write_net(writer, surface->controls, surface->u.count, surface->v.count);
    end_container(writer);
}

static void write_loop(Writer *writer, const Loop *loop) {
    begin_list(writer, NULL);
    for (const Trim *trim = loop->trims; trim < loop->trims + loop->count; trim++) {
        begin_object(writer, NULL);
        write_curve_fields(writer, &trim->curve);
        if (trim->edge != NO_INDEX) write_size(writer, "edge", trim->edge);
        end_container(writer);
    }
    end_container(writer);
}

void write_face_fields(Writer *writer, const Face *face) {
    write_surface(writer, "surface", &face->surface);
    begin_list(writer, "loops");
    for (size_t i = 0; i < face->loops.count; i++)
        write_loop(writer, &face->loops.items[i]);
    end_container(writer);
    if (face->reversed) write_bool(writer, "reversed", true);
}

static void write_attribute(Writer *writer, const char *key, const void *values, size_t count,
                            size_t width) {
    write_flat(writer, key, (Table){values, count, width * sizeof(double), width});
}

void begin_mesh_group(Writer *writer, MeshGroup group) {
    begin_object(writer, NULL);
    write_size(writer, "start", 3 * group.first_triangle);
    write_size(writer, "count", 3 * group.triangle_count);
    if (group.primitive != NO_INDEX) write_size(writer, "primitive", group.primitive);
}

void write_mesh_groups(Writer *writer, const Mesh *mesh) {
    begin_list(writer, "groups");
    for (size_t i = 0; i < mesh->group_count; i++) {
        begin_mesh_group(writer, mesh->groups[i]);
        end_container(writer);
    }
    end_container(writer);
}

void write_mesh_arrays(Writer *writer, const Mesh *mesh) {
    write_attribute(writer, "positions", mesh->positions, mesh->vertex_count, 3);
    if (mesh->normals) write_attribute(writer, "normals", mesh->normals, mesh->vertex_count, 3);
    if (mesh->uvs) write_attribute(writer, "uvs", mesh->uvs, mesh->vertex_count, 2);
    write_indices(writer, "indices", mesh->indices, 3 * mesh->triangle_count);
}

void write_mesh(Writer *writer, const char *key, const Mesh *mesh) {
    begin_object(writer, key);
    write_mesh_arrays(writer, mesh);
    write_mesh_groups(writer, mesh);
    end_container(writer);
}

static char *format_placement(char *text, const void *sides, size_t index) {
    static const char *const WORDS[] = {[SIDE_INSIDE] = "\"inside\"",
                                        [SIDE_OUTSIDE] = "\"outside\"",
                                        [SIDE_BOUNDARY] = "\"boundary\""};
    if (index > 0) *text++ = ',';
    return stpcpy(text, WORDS[((const Side *)sides)[index]]);
}

void write_sides(Writer *writer, const char *key, const Side *sides, size_t count) {
    begin_list(writer, key);
    output_items(&writer->output, sides, count, sizeof ",\"boundary\"", format_placement);
    end_container(writer);
}
