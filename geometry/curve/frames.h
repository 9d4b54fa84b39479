// Orthonormal frames along a curve of two or three dimensions.
#pragma once

#include "geometry/curve/arc_length.h"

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

typedef struct ArcFrame {
    Vec3 leaving, arriving; // the tangents at an arc's start and end
    double twist;           // the area between its tangents' path and the great circle
    Vec3 normal;            // at its start
} ArcFrame;

// The minimal frames of a curve in space, ready to be asked for one by one.
typedef struct FrameTable {
    ArcLengthTable lengths;
    ArcFrame *arcs; // for each of its simple arcs
    double *starts; // their parameters
    double closing; // the turn in each unit of length that makes the frames meet
} FrameTable;

MUST_CHECK bool frame_table_build(Context *ctx, const Curve *curve, FrameTable *table);

// At a share of one arc, which tells the two sides of a corner apart.
MUST_CHECK bool frame_table_at(Context *ctx, const FrameTable *table, size_t arc, double share,
                               Vec3 *tangent, Vec3 *normal);
