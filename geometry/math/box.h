// Axis-aligned bounding boxes.
#pragma once

#include "geometry/math/vec.h"

typedef struct Box {
    Vec3 min, max;
} Box;

static inline Box box_empty(void) {
    return (Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline bool box_is_empty(Box box) {
    return box.min.x > box.max.x || box.min.y > box.max.y || box.min.z > box.max.z;
}

// The box between two opposite corners.
static inline Box box_between(Vec3 a, Vec3 b) {
    return (Box){vec3_min(a, b), vec3_max(a, b)};
}

static inline Box box_around(Vec3 point, double radius) {
    Vec3 step = {radius, radius, radius};
    return (Box){vec3_sub(point, step), vec3_add(point, step)};
}

static inline Box box_include(Box box, Vec3 point) {
    return (Box){vec3_min(box.min, point), vec3_max(box.max, point)};
}

static inline Box box_union(Box a, Box b) {
    return (Box){vec3_min(a.min, b.min), vec3_max(a.max, b.max)};
}

static inline Box box_intersection(Box a, Box b) {
    Box common = {vec3_max(a.min, b.min), vec3_min(a.max, b.max)};
    return box_is_empty(common) ? box_empty() : common;
}

static inline Box box_inflate(Box box, double margin) {
    Vec3 step = {margin, margin, margin};
    return (Box){vec3_sub(box.min, step), vec3_add(box.max, step)};
}

// Boxes that touch overlap.
static inline bool box_overlaps(Box a, Box b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y &&
           a.min.z <= b.max.z && b.min.z <= a.max.z;
}

static inline Vec3 box_center(Box box) {
    return vec3_scale(vec3_add(box.min, box.max), 0.5);
}

static inline Vec3 box_size(Box box) {
    return box_is_empty(box) ? (Vec3){0} : vec3_sub(box.max, box.min);
}

static inline double box_diagonal(Box box) {
    return vec3_length(box_size(box));
}

// The size of the largest coordinate in the box.
static inline double box_magnitude(Box box) {
    return box_is_empty(box) ? 0 : greater(vec3_magnitude(box.min), vec3_magnitude(box.max));
}

// Zero inside the box.
static inline double box_distance(Box box, Vec3 point) {
    return vec3_distance(point, vec3_min(vec3_max(point, box.min), box.max));
}

static inline Interval box_range(Box box, int axis) {
    return (Interval){vec3_at(box.min, axis), vec3_at(box.max, axis)};
}

static inline Box box_include_uv(Box box, Vec2 uv) {
    return box_include(box, vec3_from_xy(uv));
}
