// Leads from the triangles of a tessellation back to its smooth faces, by their uvs.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/mesh/mesh.h"

// Where the centre of a triangle lies on a shell.
typedef struct SmoothFacePlace {
    size_t smooth;
    Vec2 uv;
} SmoothFacePlace;

// The place of each triangle in a tessellation of these smooth faces, or NULL on failure.
SmoothFacePlace *polyhedron_find_smooth_faces(Context *ctx, const Mesh *mesh,
                                              const SmoothFaceList *smooth_faces);
