#include "api/read/transform.h"

#include "api/read/point.h"

static bool read_translate(Node node, Affine *map) {
    size_t dimension = 0;
    *map = affine_identity();
    return read_point(node, &dimension, &map->origin);
}

static bool read_scale(Node node, Affine *map) {
    size_t dimension = 0;
    Vec3 factors = {0};
    if (!read_point(node, &dimension, &factors)) return false;
    if (dimension == 1) factors.y = factors.z = factors.x;
    if (dimension == 2) factors.z = 1;
    *map = affine_scaling(factors);
    return true;
}

static bool read_rotate(Node node, Affine *map) {
    Vec3 axis = {0, 0, 1};
    double degrees = 0;
    if (!check_fields(node, "axis degrees", "") || !read_direction(optional(node, "axis"), &axis) ||
        !read_number(required(node, "degrees"), &degrees))
        return false;
    *map = affine_rotation(axis, degrees);
    return true;
}

static bool read_mirror(Node node, Affine *map) {
    size_t dimension = 0;
    Vec3 normal = {0};
    if (!read_point(node, &dimension, &normal)) return false;
    if (vec3_magnitude(normal) < 1 / MAX_MAGNITUDE)
        return REFUSE(node, "a mirror's normal must not be the zero vector");
    *map = affine_mirror(normal);
    return true;
}

static bool read_matrix(Node node, Affine *map) {
    double m[4][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
    size_t rows = 0;
    if (!read_length(node, "rows", 2, 4, &rows)) return false;

    // A 2D matrix, 2x3 or 3x3, has no row or column for z.
    bool planar = rows == 2 || (rows == 3 && json_array_size(element(node, 0).json) == 3);
    size_t columns = planar ? 3 : 4;
    for (size_t i = 0; i < rows; i++) {
        NumberArray row = {0};
        if (!read_numbers(element(node, i), columns, columns, &row)) return false;
        for (size_t j = 0; j < row.count; j++)
            m[planar && i == 2 ? 3 : i][planar && j == 2 ? 3 : j] = row.items[j];
    }
    if (m[3][0] != 0 || m[3][1] != 0 || m[3][2] != 0 || m[3][3] != 1)
        return REFUSE(element(node, rows - 1),
                      "a matrix is affine: 3x4, 4x4 with a last row of [0, 0, 0, 1], or 2x3 in 2D");
    *map = (Affine){{m[0][0], m[1][0], m[2][0]},
                    {m[0][1], m[1][1], m[2][1]},
                    {m[0][2], m[1][2], m[2][2]},
                    {m[0][3], m[1][3], m[2][3]}};
    return true;
}

#define STEP_NAMES "translate scale rotate mirror matrix"

static bool read_step(Node node, Affine *map) {
    static const struct {
        const char *name;
        bool (*read)(Node node, Affine *map);
    } STEPS[] = {{"translate", read_translate},
                 {"scale", read_scale},
                 {"rotate", read_rotate},
                 {"mirror", read_mirror},
                 {"matrix", read_matrix}};
    if (!check_fields(node, STEP_NAMES, "")) return false;

    size_t given = 0;
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        Node field = optional(node, STEPS[i].name);
        if (is_given(field) && given++ == 0 && !STEPS[i].read(field, map)) return false;
    }
    return given == 1 ||
           REFUSE(node, "a step has exactly one of translate, scale, rotate, mirror and matrix; "
                        "put several steps in a list, in the order to apply them");
}

static bool is_moderate(const Affine *map) {
    Box box = box_union(box_between(map->x, map->y), box_between(map->z, map->origin));
    return box_magnitude(box) <= MAX_MAGNITUDE;
}

static bool refuse_too_large(Node node) {
    return REFUSE(node, "this transform gives coordinates larger than %g", MAX_MAGNITUDE);
}

bool read_transform(Node node, Affine *map) {
    if (is_skipped(node)) return true;
    if (!json_is_array(node.json)) return read_step(node, map);
    *map = affine_identity();
    for (size_t i = 0; i < json_array_size(node.json); i++) {
        Affine step = affine_identity();
        if (!read_step(element(node, i), &step)) return false;
        *map = affine_then(map, &step);
        if (!is_moderate(map)) return refuse_too_large(element(node, i));
    }
    return true;
}

bool apply_transform(Node node, Control *controls, size_t count, size_t *dimension) {
    Affine map = affine_identity();
    if (is_skipped(node)) return true;
    if (!read_transform(node, &map)) return false;
    controls_transform(controls, count, &map);
    if (box_magnitude(controls_box(controls, count)) > MAX_MAGNITUDE) return refuse_too_large(node);

    // The dimension follows from the map, not from where these particular points land.
    Box reach = box_between(map.origin, map.x);
    if (*dimension > 1) reach = box_include(reach, map.y);
    if (reach.min.y != 0 || reach.max.y != 0) *dimension = size_max(*dimension, 2);
    if (reach.min.z != 0 || reach.max.z != 0) *dimension = 3;
    return true;
}
