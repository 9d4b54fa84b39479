#include "geometry/math/affine.h"

Affine affine_identity(void) {
    return affine_translation((Vec3){0});
}

Affine affine_translation(Vec3 offset) {
    return (Affine){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, offset};
}

Affine affine_scaling(Vec3 factors) {
    return (Affine){{factors.x, 0, 0}, {0, factors.y, 0}, {0, 0, factors.z}, {0, 0, 0}};
}

// Rodrigues' formula.
static Vec3 rotate(Vec3 v, Vec3 axis, Vec2 turn) {
    Vec3 along = vec3_scale(axis, vec3_dot(axis, v));
    Vec3 across = vec3_scale(vec3_sub(v, along), turn.x);
    return vec3_add(along, vec3_add_scaled(across, vec3_cross(axis, v), turn.y));
}

Affine affine_rotation(Vec3 axis, double degrees) {
    Vec2 turn = vec2_from_degrees(degrees);
    Affine unit = affine_identity();
    return (Affine){.x = rotate(unit.x, axis, turn),
                    .y = rotate(unit.y, axis, turn),
                    .z = rotate(unit.z, axis, turn)};
}

Affine affine_mirror(Vec3 normal) {
    Vec3 push = vec3_scale(normal, -2 / vec3_dot(normal, normal));
    Affine unit = affine_identity();
    return (Affine){.x = vec3_add_scaled(unit.x, push, normal.x),
                    .y = vec3_add_scaled(unit.y, push, normal.y),
                    .z = vec3_add_scaled(unit.z, push, normal.z)};
}

Affine affine_then(const Affine *first, const Affine *second) {
    return (Affine){affine_vector(second, first->x), affine_vector(second, first->y),
                    affine_vector(second, first->z), affine_point(second, first->origin)};
}

double affine_determinant(const Affine *map) {
    return vec3_dot(map->x, vec3_cross(map->y, map->z));
}

static Affine inverse_transpose(const Affine *map) {
    double factor = 1 / affine_determinant(map);
    return (Affine){.x = vec3_scale(vec3_cross(map->y, map->z), factor),
                    .y = vec3_scale(vec3_cross(map->z, map->x), factor),
                    .z = vec3_scale(vec3_cross(map->x, map->y), factor)};
}

Affine affine_inverse(const Affine *map) {
    Affine rows = inverse_transpose(map);
    Affine inverse = {.x = {rows.x.x, rows.y.x, rows.z.x},
                      .y = {rows.x.y, rows.y.y, rows.z.y},
                      .z = {rows.x.z, rows.y.z, rows.z.z}};
    inverse.origin = vec3_scale(affine_vector(&inverse, map->origin), -1);
    return inverse;
}

Vec3 affine_normal(const Affine *map, Vec3 normal) {
    Affine dual = inverse_transpose(map);
    return vec3_unit(affine_vector(&dual, normal));
}

Box affine_box(const Affine *map, Box box) {
    if (box_is_empty(box)) return box;
    Box image = box_empty();
    for (int corner = 0; corner < 8; corner++) {
        Vec3 point = {corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y,
                      corner & 4 ? box.max.z : box.min.z};
        image = box_include(image, affine_point(map, point));
    }
    return image;
}

// Gershgorin's bound on the largest singular value, exact for a scaling followed by a turn.
double affine_max_scale(const Affine *map) {
    double xy = fabs(vec3_dot(map->x, map->y)), yz = fabs(vec3_dot(map->y, map->z));
    double zx = fabs(vec3_dot(map->z, map->x));
    return sqrt(
        greater(vec3_dot(map->x, map->x) + xy + zx,
                greater(vec3_dot(map->y, map->y) + xy + yz, vec3_dot(map->z, map->z) + yz + zx)));
}

// The box of an ellipsoid with these conjugate half-axes, any of which may be 0.
static Box ellipsoid_bounds(Vec3 center, Vec3 a, Vec3 b, Vec3 c) {
    Vec3 reach = {vec3_length((Vec3){a.x, b.x, c.x}), vec3_length((Vec3){a.y, b.y, c.y}),
                  vec3_length((Vec3){a.z, b.z, c.z})};
    return (Box){vec3_sub(center, reach), vec3_add(center, reach)};
}

Box affine_ball_box(const Affine *map, double radius) {
    return ellipsoid_bounds(map->origin, vec3_scale(map->x, radius), vec3_scale(map->y, radius),
                            vec3_scale(map->z, radius));
}

Box affine_disc_box(const Affine *map, double radius, double z) {
    return ellipsoid_bounds(affine_point(map, (Vec3){0, 0, z}), vec3_scale(map->x, radius),
                            vec3_scale(map->y, radius), (Vec3){0});
}
