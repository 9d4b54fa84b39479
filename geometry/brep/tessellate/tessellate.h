// Meshes faces within a tolerance, with no crack along any edge that they share.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/brep/tessellate/options.h"
#include "geometry/mesh/mesh.h"

// An edge of the model, through vertices of the mesh.
typedef struct EdgePolyline {
    size_t count;
    Vec3 *points;
} EdgePolyline;

typedef ARRAY(EdgePolyline) EdgePolylines;

typedef struct Tessellation {
    Mesh mesh; // with normals, uvs, and a group for each face
    double error_bound;
    double max_gap;      // the widest gap that was closed
    EdgePolylines edges; // if the options list them: where faces meet or end, but no seam or pole
} Tessellation;

// A failure's place starts with the index of the face at fault.
MUST_CHECK bool smooth_faces_tessellate(Context *ctx, const SmoothFaceList *smooth_faces,
                                        const MeshOptions *options, Tessellation *result);
