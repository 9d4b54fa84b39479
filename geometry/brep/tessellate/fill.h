// Fills one smooth face with triangles, inside outlines that are already fixed.
#pragma once

#include "geometry/brep/tessellate/boundary.h"
#include "geometry/mesh/mesh.h"

typedef struct SmoothFaceMesh {
    Mesh mesh; // without groups
    double error_bound;
    BoundarySegments coarse; // those under a triangle that is flipped
} SmoothFaceMesh;

// A sliver that stitching has closed up gets no triangles.
MUST_CHECK bool smooth_face_fill(Context *ctx, const Mesher *mesher, size_t smooth,
                                 SmoothFaceMesh *result);
