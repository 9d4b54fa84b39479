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

// The same for a ball about the origin, and for a disc about the z axis.
Box affine_ball_box(const Affine *map, double radius);
Box affine_disc_box(const Affine *map, double radius, double z);

// No vector grows by more than this factor.
double affine_max_scale(const Affine *map);

static inline Vec3 affine_vector(const Affine *map, Vec3 v) {
    return vec3_add_scaled(vec3_add_scaled(vec3_scale(map->x, v.x), map->y, v.y), map->z, v.z);
}

static inline Vec3 affine_point(const Affine *map, Vec3 point) {
    return vec3_add(affine_vector(map, point), map->origin);
}

// A shape's own space, with the maps both ways.
typedef struct LocalFrame {
    Affine to_world, to_local;
} LocalFrame;

static inline LocalFrame frame_of(Affine to_world) {
    return (LocalFrame){to_world, affine_inverse(&to_world)};
}

// Subtracting the origin first keeps the digits of a point near a frame that is far away.
static inline Vec3 frame_local(const LocalFrame *frame, Vec3 point) {
    return affine_vector(&frame->to_local, vec3_sub(point, frame->to_world.origin));
}

// The world's gradient of the function that has this gradient in the frame.
static inline Vec3 frame_gradient(const LocalFrame *frame, Vec3 local) {
    const Affine *map = &frame->to_local;
    return (Vec3){vec3_dot(map->x, local), vec3_dot(map->y, local), vec3_dot(map->z, local)};
}

// A right-handed frame about a unit z axis.
static inline Affine affine_along(Vec3 origin, Vec3 z) {
    Vec3 x = vec3_perpendicular(z);
    return (Affine){x, vec3_cross(z, x), z, origin};
}
