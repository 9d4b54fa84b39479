// Single triangles, given by three indices into a list of points.
#pragma once

#include "geometry/base/array.h"
#include "geometry/math/box.h"

// The normal, as long as twice the area.
static inline Vec3 triangle_cross(const Vec3 *points, const uint32_t *corners) {
    Vec3 first = points[corners[0]];
    return vec3_cross(vec3_sub(points[corners[1]], first), vec3_sub(points[corners[2]], first));
}

static inline Vec3 triangle_center(const Vec3 *points, const uint32_t *corners) {
    Vec3 sum = vec3_add(vec3_add(points[corners[0]], points[corners[1]]), points[corners[2]]);
    return vec3_scale(sum, 1.0 / 3);
}

static inline Box triangle_box(const Vec3 *points, const uint32_t *corners) {
    return box_include(box_between(points[corners[0]], points[corners[1]]), points[corners[2]]);
}

static inline bool triangle_has_corner(const uint32_t *corners, uint32_t point) {
    return corners[0] == point || corners[1] == point || corners[2] == point;
}

static inline void triangle_turn_over(uint32_t *corners) {
    uint32_t first = corners[0];
    corners[0] = corners[1];
    corners[1] = first;
}

// Whether it is no wider than about `snap`.
static inline bool triangle_is_sliver(const Vec3 *points, const uint32_t *corners, double snap) {
    double length = vec3_magnitude(box_size(triangle_box(points, corners)));
    return vec3_magnitude(triangle_cross(points, corners)) <= snap * length;
}

// The axis along which a plane with this normal is best seen.
static inline int dominant_axis(Vec3 normal) {
    double x = fabs(normal.x), y = fabs(normal.y), z = fabs(normal.z);
    return x > y && x > z ? 0 : y > z ? 1 : 2;
}

// The point as seen from the positive side of an axis.
static inline Vec2 seen_along(Vec3 point, int axis) {
    return axis == 0   ? (Vec2){point.y, point.z}
           : axis == 1 ? (Vec2){point.z, point.x}
                       : (Vec2){point.x, point.y};
}

// Puts a computed point exactly into each plane square to an axis that holds the flat box.
static inline Vec3 pin_to_flat_box(Vec3 point, Box box) {
    return (Vec3){box.min.x == box.max.x ? box.min.x : point.x,
                  box.min.y == box.max.y ? box.min.y : point.y,
                  box.min.z == box.max.z ? box.min.z : point.z};
}
