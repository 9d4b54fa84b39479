// What a single piece of an outline is: a line, an arc of a circle, or some other curve.
#pragma once

#include "geometry/planar/path.h"

typedef enum ShapeKind {
    SHAPE_LINE,
    SHAPE_ARC,
    SHAPE_CURVE,
} ShapeKind;

// An arc by its ends and its turning, which stays accurate however far off its centre is.
typedef struct Bulge {
    Vec2 from, to;
    double angle; // in radians, counter-clockwise; 0 for a line
} Bulge;

// The piece may stray from its shape by `precision`. The bulge is set for every kind.
ShapeKind piece_shape(const Path *piece, double precision, Bulge *bulge);

static inline Vec2 vec2_right(Vec2 v) {
    return (Vec2){v.y, -v.x};
}

// From one direction to another, between -PI and PI.
static inline double vec2_angle(Vec2 from, Vec2 to) {
    return atan2(vec2_cross(from, to), vec2_dot(from, to));
}

// The unit tangent at the start (0) or the end (1).
Vec2 bulge_tangent(Bulge bulge, int end);

// Positive in a left turn.
static inline double bulge_curvature(Bulge bulge) {
    return 2 * sin(bulge.angle / 2) / vec2_distance(bulge.from, bulge.to);
}

// The point that lies beside the chord's middle, to its right by `share` of half its length.
static inline Vec2 bulge_beside(Bulge bulge, double share) {
    return vec2_add(vec2_lerp(bulge.from, bulge.to, 0.5),
                    vec2_scale(vec2_right(vec2_sub(bulge.to, bulge.from)), share / 2));
}

static inline Vec2 bulge_middle(Bulge bulge) {
    return bulge_beside(bulge, tan(bulge.angle / 4));
}

static inline Vec2 bulge_center(Bulge bulge) {
    return bulge_beside(bulge, -1 / tan(bulge.angle / 2));
}

// The arc from one point to another through a third.
static inline Bulge bulge_through(Vec2 from, Vec2 middle, Vec2 to) {
    return (Bulge){from, to, 2 * vec2_angle(vec2_sub(middle, from), vec2_sub(to, middle))};
}
