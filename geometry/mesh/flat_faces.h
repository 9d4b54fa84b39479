// The flat faces of a closed 2-manifold: triangles that adjoin in one plane, to its precision.
#pragma once

#include "geometry/base/disjoint_sets.h"
#include "geometry/mesh/mesh.h"

MUST_CHECK bool mesh_flat_faces(Context *ctx, const Mesh *mesh, const uint32_t *twins,
                                DisjointSets *faces);

// Gives each face new triangles, without the vertices that lie within it or only divide a side.
MUST_CHECK bool mesh_join_flat_faces(Context *ctx, Mesh *mesh);
