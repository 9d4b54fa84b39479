// The boundary of the space that a closed mesh winds round at least once.
#pragma once

#include "geometry/mesh/mesh.h"

// Takes a connected 2-manifold by index, best in spatial order, and leaves one that does not cross
// itself or lie on itself by more than `snap`. Each of its triangles is part of the given one that
// `sources` names. If there is nothing to change, the mesh stays as it is and `sources` is NULL.
MUST_CHECK bool mesh_self_union(Context *ctx, double snap, Mesh *mesh, uint32_t **sources);

// Where many of a mesh's faces and corners coincide, the cube of the perturbation must be above
// wide rounding. A snap of this share of its size allows for that.
#define COARSE_SNAP 1e-7

// The same with the lower snap. As in Halperin and Shelton's controlled perturbation, the higher
// one follows if the tests cannot decide.
MUST_CHECK bool mesh_self_union_within(Context *ctx, Interval snaps, Mesh *mesh,
                                       uint32_t **sources);
