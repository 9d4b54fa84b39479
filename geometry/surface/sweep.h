// A plane curve carried along a path, on rotation-minimising frames.
#pragma once

#include "geometry/surface/motion.h"

// The plane starts with y toward `up`, or toward +y if the path starts along that, and x, y and the
// tangent are right-handed. Twist and scale grow evenly with length, and corners are mitred.
typedef struct Sweep {
    Curve path;
    Vec3 up; // of unit length
    double degrees, scale;
} Sweep;

// The motion's reach and tolerance must be set. Its parameter is about the share of the length.
// Refuses a path that has a gap or no length, or that turns right back.
MUST_CHECK bool motion_of_sweep(Context *ctx, const Sweep *sweep, Motion *motion);

// About the box of what a part of the plane sweeps, from which a tolerance can be chosen.
Box sweep_rough_box(const Sweep *sweep, Box reach);

// u follows the curve, with its domain mapped onto [0, 1], and v is the motion's parameter.
MUST_CHECK bool surface_sweep(Context *ctx, const Curve *curve, const Sweep *sweep,
                              double tolerance, Surface *surface);
