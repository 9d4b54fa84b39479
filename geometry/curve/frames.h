// Orthonormal frames along a curve of two or three dimensions.
#pragma once

#include "geometry/curve/curve.h"

typedef enum FrameKind {
    FRAMES_FRENET,
    FRAMES_MINIMAL, // they turn about the tangent no more than it takes to meet at a seam
} FrameKind;

// In 2D both kinds have the normal on the left, and the curvature is negative in a right turn.
typedef struct Frame {
    Vec3 tangent, normal, binormal;
    double curvature, torsion; // as in a LocalProperties
} Frame;

// Each frame depends on its own parameter alone, not on which others are asked for.
MUST_CHECK bool curve_frames(Context *ctx, const Curve *curve, FrameKind kind, const double *t,
                             size_t count, Frame *frames);
