// What is asked of a mesh of faces.
#pragma once

#include "geometry/base/scalar.h"

typedef struct MeshOptions {
    double tolerance;
    double stitch_tolerance; // boundaries with no edge number that come this close are joined
    double max_angle;        // between the normals of one triangle, in radians; 0 for any
    bool lists_edges;
} MeshOptions;

// Shape and angles are not kept below this size; the tolerance still is.
static inline double finest_detail(const MeshOptions *options) {
    return options->tolerance / 1024;
}

// Without an angle to keep, normals and outlines still turn by at most this many radians in a step,
// so that a ball or a hole smaller than the tolerance keeps a shape.
#define SHAPE_TURN 1.6

static inline double widest_turn(const MeshOptions *options) {
    return options->max_angle > 0 ? lesser(options->max_angle, SHAPE_TURN) : SHAPE_TURN;
}
