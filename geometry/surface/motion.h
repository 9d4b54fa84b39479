// Motions of a plane through space, as splines of affine maps, and the surfaces that they sweep.
// Points of the plane have no z, so the maps' z columns mean nothing.
#pragma once

#include "geometry/surface/surface.h"

// A Bezier piece: a straight move, a turn about an axis, or a cubic that stands for anything else.
typedef struct MotionPiece {
    size_t degree;
    Affine controls[4];
    double weight;  // of a quadratic's middle control
    Interval range; // of the whole motion's parameter, which runs from 0 to 1
    bool is_new;    // it does not carry on the smooth move or the turn of the piece before
} MotionPiece;

// Each piece starts exactly where the one before ends.
typedef struct Motion {
    Box reach;        // the part of the plane that matters
    double tolerance; // how far the pieces may put a point of it from its true place
    double error;     // how far they do
    bool is_closed;   // it ends exactly where it starts
    ARRAY(MotionPiece) pieces;
} Motion;

// A state of a true motion.
typedef struct Pose {
    Affine map, rate; // the latter is its derivative
    double v;         // the spline's parameter there
} Pose;

typedef struct PoseFunction {
    bool (*evaluate)(Context *ctx, const void *data, double t, Pose *pose);
    const void *data;
    double turn; // the most radians through which it turns, from t = 0 to 1
} PoseFunction;

// The farthest that two maps put any point within a motion's reach from each other.
double motion_gap(const Motion *motion, const Affine *a, const Affine *b);

MUST_CHECK bool motion_add(Context *ctx, Motion *motion, MotionPiece piece);

// Adds cubics that follow a smooth function over [0, 1].
MUST_CHECK bool motion_add_fitted(Context *ctx, Motion *motion, PoseFunction function, bool is_new);

Affine motion_piece_at(const MotionPiece *piece, double share);

// What some pieces in a row make of a plane curve. u is the curve's own parameter.
MUST_CHECK bool motion_surface(Context *ctx, const MotionPiece *pieces, size_t count,
                               const Curve *curve, Surface *surface);

// Along z to a height, while turning about z and then scaling along x and y.
typedef struct Twist {
    double height, degrees;
    Vec2 scale;
} Twist;

// The motion's reach and tolerance must be set.
MUST_CHECK bool motion_of_twist(Context *ctx, const Twist *twist, Motion *motion);
