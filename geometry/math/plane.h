// Planes and lines in space, and clipping lines to slabs and boxes.
#pragma once

#include "geometry/math/affine.h"

// The points p with normal . p = offset. The normal has unit length.
typedef struct Plane {
    Vec3 normal;
    double offset;
} Plane;

// The points origin + t direction.
typedef struct Line {
    Vec3 origin, direction;
} Line;

// A place where a line meets a surface.
typedef struct LineHit {
    double t;
    Vec3 normal; // of unit length, pointing either way
} LineHit;

typedef ARRAY(LineHit) LineHitArray;

static inline Plane plane_through(Vec3 point, Vec3 normal) {
    return (Plane){normal, vec3_dot(normal, point)};
}

static inline Plane plane_reversed(Plane plane) {
    return (Plane){vec3_scale(plane.normal, -1), -plane.offset};
}

static inline double plane_height(Plane plane, Vec3 point) {
    return vec3_dot(plane.normal, point) - plane.offset;
}

// The range of direction . p over some points.
static inline Interval points_range(const Vec3 *points, size_t count, Vec3 direction) {
    Interval range = interval_empty();
    for (size_t i = 0; i < count; i++)
        range = interval_include(range, vec3_dot(direction, points[i]));
    return range;
}

static inline Vec3 line_at(Line line, double t) {
    return vec3_add_scaled(line.origin, line.direction, t);
}

// The part of a range of t for which from + t step lies within `slab`.
static inline Interval range_within_slab(Interval range, double from, double step, Interval slab) {
    if (step == 0) return from < slab.low || from > slab.high ? interval_empty() : range;
    double a = (slab.low - from) / step, b = (slab.high - from) / step;
    return (Interval){greater(range.low, lesser(a, b)), lesser(range.high, greater(a, b))};
}

// The low end is above the high one if the line misses.
static inline Interval line_within_box(Line line, Box box) {
    Vec3 from = line.origin, step = line.direction;
    Interval range = box_is_empty(box) ? interval_empty() : (Interval){-INFINITY, INFINITY};
    range = range_within_slab(range, from.x, step.x, (Interval){box.min.x, box.max.x});
    range = range_within_slab(range, from.y, step.y, (Interval){box.min.y, box.max.y});
    return range_within_slab(range, from.z, step.z, (Interval){box.min.z, box.max.z});
}

static inline bool line_meets_box(Line line, Box box) {
    Interval range = line_within_box(line, box);
    return range.low <= range.high;
}

// The world's form of the plane normal . p = offset, whose normal may have any length.
static inline Plane frame_plane(const LocalFrame *frame, Vec3 normal, double offset) {
    Vec3 gradient = frame_gradient(frame, normal);
    double level = offset - vec3_dot(normal, frame->to_local.origin);
    return (Plane){vec3_unit(gradient), level / vec3_length(gradient)};
}
