// What is asked of a mesh of faces.
#pragma once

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
