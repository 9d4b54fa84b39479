// Weighted control points.
//
// They are kept Cartesian, never premultiplied, and are blended as offsets from one of them. So
// points that coincide stay bit-identical, and accuracy does not fall far from the origin.
#pragma once

#include "geometry/math/affine.h"

typedef struct Control {
    Vec3 point;
    double weight; // positive; 1 throughout a polynomial curve or surface
} Control;

// A homogeneous point (weight times the offset from some origin), or a difference of them.
typedef struct Vec4 {
    Vec3 xyz;
    double w;
} Vec4;

static inline Vec4 vec4_add_scaled(Vec4 a, Vec4 b, double factor) {
    return (Vec4){vec3_add_scaled(a.xyz, b.xyz, factor), a.w + b.w * factor};
}

static inline Vec4 control_lift(Control control, Vec3 origin) {
    return (Vec4){vec3_scale(vec3_sub(control.point, origin), control.weight), control.weight};
}

static inline Control control_project(Vec4 lifted, Vec3 origin) {
    return (Control){vec3_add_scaled(origin, lifted.xyz, 1 / lifted.w), lifted.w};
}

// One step of de Casteljau's algorithm, for t in [0, 1].
static inline Control control_mix(Control a, Control b, double t) {
    if (a.weight == b.weight) return (Control){vec3_lerp(a.point, b.point, t), a.weight};
    double weight = (1 - t) * a.weight + t * b.weight;
    return (Control){vec3_lerp(a.point, b.point, t * b.weight / weight), weight};
}

// The blend of `count` controls, `stride` apart, with shares that sum to 1.
Control controls_blend(const Control *controls, size_t stride, const double *shares, size_t count);

Box controls_box(const Control *controls, size_t count);

// Whether the weights differ.
bool controls_are_rational(const Control *controls, size_t count);

void controls_transform(Control *controls, size_t count, const Affine *map);
