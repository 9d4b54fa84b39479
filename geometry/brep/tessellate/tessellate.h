// Meshes faces within a tolerance, with no crack along any edge that they share.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/mesh/mesh.h"

// The share of a model's diagonal that the stitch tolerance defaults to.
#define DEFAULT_STITCH_TOLERANCE 1e-5

typedef struct MeshOptions {
    double tolerance;
    double stitch_tolerance; // boundaries with no edge number that come this close are joined
    double max_angle;        // between the normals of one triangle, in radians; 0 for any
} MeshOptions;

// Shape and angles are not kept below this size; the tolerance still is.
static inline double finest_detail(const MeshOptions *options) {
    return options->tolerance / 1024;
}

typedef struct Tessellation {
    Mesh mesh; // with normals, uvs, and a group for each face
    double error_bound;
    double max_gap; // the widest gap that was closed
} Tessellation;

// A failure's place starts with the index of the face at fault.
MUST_CHECK bool sheets_tessellate(Context *ctx, const SheetList *sheets, const MeshOptions *options,
                                  Tessellation *result);

MUST_CHECK bool faces_tessellate(Context *ctx, const FaceList *faces, const MeshOptions *options,
                                 Tessellation *result);
