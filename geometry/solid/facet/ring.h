// The circles along which round faces are cut into steps: about the axis of a round leaf, and along
// each arc of a profile. Rings that are joined form a family, which has one uneven list of angles.
// Faces that coincide or touch along such rings therefore have the same vertices.
#pragma once

#include "geometry/math/vec.h"

// Takes an angle a, in degrees like all the angles here, to phase + sense a.
typedef struct CircleMap {
    double phase, sense;
} CircleMap;

// An angle at which a family must have a step.
typedef struct RingMark {
    uint32_t ring;
    double degrees;
    bool is_shared; // the whole curve through it is another face's too, so that only the steps of
                    // a ring may divide that curve
} RingMark;

// A range of angles in which a family's steps may be no wider than `step`.
typedef struct StepLimit {
    uint32_t ring;
    Interval degrees;
    double step;
} StepLimit;

// Rings that are joined in two ways need angles that one map of the circle leaves as they are.
typedef struct RingSymmetry {
    uint32_t ring;
    CircleMap map;
} RingSymmetry;

typedef struct Ring {
    uint32_t leaf;
    double radius; // the largest, in the leaf's own units
    double scale;  // from those to the model's
    double step;   // the widest that it may have anywhere

    Interval span; // the angles that its face covers; a whole turn at first

    uint32_t parent; // toward the first ring of its family
    CircleMap from_parent;

    // Set by rings_divide.
    size_t count;
    const double *degrees; // ascending, from 0 up to 360
    const bool *is_shared;
} Ring;

typedef struct Rings {
    ARRAY(Ring) list;
    ARRAY(RingMark) marks;
    ARRAY(StepLimit) limits;
    ARRAY(RingSymmetry) symmetries;
} Rings;

// The map from a plane's angles to those of another, in which its axes are `x` and `y`.
static inline CircleMap circle_map_of_axes(Vec2 x, Vec2 y) {
    return (CircleMap){degrees_of(x), vec2_cross(x, y) < 0 ? -1 : 1};
}

MUST_CHECK bool rings_add(Context *ctx, Rings *rings, uint32_t leaf, double radius, double scale,
                          uint32_t *ring);

// `map` takes the angles of `other` to those of `ring`.
MUST_CHECK bool rings_join(Context *ctx, Rings *rings, uint32_t ring, uint32_t other,
                           CircleMap map);

// Whether their spans have more than an end in common, with the same `map`.
bool rings_overlap(const Rings *rings, uint32_t ring, uint32_t other, CircleMap map);

// Does nothing if the ring is NO_INDEX.
MUST_CHECK bool rings_mark(Context *ctx, Rings *rings, uint32_t ring, Vec2 direction,
                           bool is_shared);

// Gives every ring its angles, which are few beyond its family's spans. Fails if they are more than
// a mesh may have triangles.
MUST_CHECK bool rings_divide(Context *ctx, Rings *rings);

// The widest step that keeps a circle's chords within `deflection` of it.
double step_for_deflection(double radius, double deflection);

// Some of a ring's steps in a row, counter-clockwise. Their numbers count on past the last.
typedef struct StepRange {
    size_t first, count;
} StepRange;

// The steps that lie within a range, and are not its ends.
StepRange ring_steps_within(const Ring *ring, Interval degrees);

static inline Vec2 ring_direction(const Ring *ring, size_t step) {
    return vec2_from_degrees(ring->degrees[step % ring->count]);
}

static inline bool ring_shares_step(const Ring *ring, size_t step) {
    return ring->is_shared[step % ring->count];
}
