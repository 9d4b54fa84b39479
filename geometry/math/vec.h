// Points and vectors, passed by value. A 1D or 2D point is a Vec3 whose other coordinates are 0.
#pragma once

#include "geometry/base/array.h"
#include "geometry/math/tolerance.h"

typedef struct Vec2 {
    double x, y;
} Vec2;

typedef struct Vec3 {
    double x, y, z;
} Vec3;

typedef ARRAY(Vec2) Vec2Array;
typedef ARRAY(Vec3) Vec3Array;

static inline Vec2 vec2_add(Vec2 a, Vec2 b) {
    return (Vec2){a.x + b.x, a.y + b.y};
}

static inline Vec2 vec2_sub(Vec2 a, Vec2 b) {
    return (Vec2){a.x - b.x, a.y - b.y};
}

static inline Vec2 vec2_scale(Vec2 a, double factor) {
    return (Vec2){a.x * factor, a.y * factor};
}

static inline Vec2 vec2_multiply(Vec2 a, Vec2 b) {
    return (Vec2){a.x * b.x, a.y * b.y};
}

static inline Vec2 vec2_lerp(Vec2 a, Vec2 b, double t) {
    return (Vec2){lerp(a.x, b.x, t), lerp(a.y, b.y, t)};
}

static inline double vec2_dot(Vec2 a, Vec2 b) {
    return a.x * b.x + a.y * b.y;
}

static inline double vec2_cross(Vec2 a, Vec2 b) {
    return a.x * b.y - a.y * b.x;
}

static inline double vec2_length(Vec2 a) {
    return sqrt(vec2_dot(a, a));
}

static inline double vec2_distance(Vec2 a, Vec2 b) {
    return vec2_length(vec2_sub(a, b));
}

static inline bool vec2_equal(Vec2 a, Vec2 b) {
    return a.x == b.x && a.y == b.y;
}

// The unit vector along `v`, or the x axis if there is none.
static inline Vec2 vec2_direction(Vec2 v) {
    double length = vec2_length(v);
    return length > 0 ? (Vec2){v.x / length, v.y / length} : (Vec2){1, 0};
}

// The unit vector at an angle from +x; exact at every quarter turn.
Vec2 vec2_from_degrees(double degrees);

// The inverse: the angle from +x, between -180 and 180.
static inline double degrees_of(Vec2 direction) {
    return atan2(direction.y, direction.x) * (180 / PI);
}

static inline Vec3 vec3_from_xy(Vec2 a) {
    return (Vec3){a.x, a.y, 0};
}

// The unit vector along axis 0, 1 or 2.
static inline Vec3 vec3_axis(int axis) {
    return (Vec3){axis == 0, axis == 1, axis == 2};
}

static inline Vec2 vec3_xy(Vec3 a) {
    return (Vec2){a.x, a.y};
}

// The coordinate on axis 0, 1 or 2.
static inline double vec3_at(Vec3 a, int axis) {
    return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b) {
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b) {
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec3_scale(Vec3 a, double factor) {
    return (Vec3){a.x * factor, a.y * factor, a.z * factor};
}

// a + factor b
static inline Vec3 vec3_add_scaled(Vec3 a, Vec3 b, double factor) {
    return vec3_add(a, vec3_scale(b, factor));
}

static inline Vec3 vec3_lerp(Vec3 a, Vec3 b, double t) {
    return t == 1 ? b : vec3_add_scaled(a, vec3_sub(b, a), t);
}

static inline Vec3 vec3_min(Vec3 a, Vec3 b) {
    return (Vec3){lesser(a.x, b.x), lesser(a.y, b.y), lesser(a.z, b.z)};
}

static inline Vec3 vec3_max(Vec3 a, Vec3 b) {
    return (Vec3){greater(a.x, b.x), greater(a.y, b.y), greater(a.z, b.z)};
}

static inline double vec3_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(Vec3 a) {
    return sqrt(vec3_dot(a, a));
}

static inline double vec3_distance(Vec3 a, Vec3 b) {
    return vec3_length(vec3_sub(a, b));
}

// The size of the largest coordinate, which sets the size of rounding errors.
static inline double vec3_magnitude(Vec3 a) {
    return greater(fabs(a.x), greater(fabs(a.y), fabs(a.z)));
}

static inline bool vec3_equal(Vec3 a, Vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

// Whether two points differ by no more than rounding at coordinates of this magnitude.
static inline bool points_coincide(Vec3 a, Vec3 b, double magnitude) {
    return vec3_magnitude(vec3_sub(a, b)) <= precision_at(magnitude);
}

// The zero vector stays zero.
static inline Vec3 vec3_unit(Vec3 a) {
    double length = vec3_length(a);
    return length > 0 ? (Vec3){a.x / length, a.y / length, a.z / length} : (Vec3){0};
}

// In radians; accurate for small angles too.
static inline double vec3_angle(Vec3 a, Vec3 b) {
    return atan2(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

// Some unit vector at right angles to `a`: the x axis if `a` lies along z.
Vec3 vec3_perpendicular(Vec3 a);

// Where on the segment from a (0) to b (1) the point nearest to `point` lies.
static inline double segment_nearest(Vec3 a, Vec3 b, Vec3 point) {
    Vec3 along = vec3_sub(b, a);
    double squared = vec3_dot(along, along);
    return squared > 0 ? clamp(vec3_dot(vec3_sub(point, a), along) / squared, 0, 1) : 0;
}

static inline double segment_distance(Vec3 a, Vec3 b, Vec3 point) {
    Vec3 nearest = vec3_scale(vec3_sub(b, a), segment_nearest(a, b, point));
    return vec3_distance(vec3_sub(point, a), nearest);
}
