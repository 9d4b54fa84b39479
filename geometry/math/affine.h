// Affine maps of space.
#pragma once

#include "geometry/math/box.h"

// Maps p to p.x x + p.y y + p.z z + origin.
typedef struct Affine {
    Vec3 x, y, z, origin;
} Affine;

Affine affine_identity(void);
Affine affine_translation(Vec3 offset);
Affine affine_scaling(Vec3 factors);

// Right-handed, about a unit axis through the origin; quarter turns about x, y or z are exact.
Affine affine_rotation(Vec3 axis, double degrees);

// The reflection in the plane through the origin with this non-zero normal.
Affine affine_mirror(Vec3 normal);

// The map that applies `first`, then `second`.
Affine affine_then(const Affine *first, const Affine *second);

// Negative for a map that mirrors.
double affine_determinant(const Affine *map);

// The map's determinant must not be 0.
Affine affine_inverse(const Affine *map);

// The unit normal of a surface after the map. It stays on the same side, under a mirror too.
Vec3 affine_normal(const Affine *map, Vec3 normal);

// The smallest box around the image of `box`.
Box affine_box(const Affine *map, Box box);

static inline Vec3 affine_vector(const Affine *map, Vec3 v) {
    return vec3_add_scaled(vec3_add_scaled(vec3_scale(map->x, v.x), map->y, v.y), map->z, v.z);
}

static inline Vec3 affine_point(const Affine *map, Vec3 point) {
    return vec3_add(affine_vector(map, point), map->origin);
}
