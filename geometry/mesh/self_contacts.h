// The pairs of a closed mesh's own triangles that may cross or lie on each other.
#pragma once

#include "geometry/math/box_tree.h"
#include "geometry/mesh/mesh.h"

#define TRIANGLES_PER_LEAF 4 // a small tree, against the pairs that each overlap leads to

typedef struct TrianglePair {
    uint32_t first, second; // the first is the lower
} TrianglePair;

typedef ARRAY(TrianglePair) TrianglePairArray;

typedef struct SelfContacts {
    BoxTree tree; // each item is TRIANGLES_PER_LEAF triangles in a row
    TrianglePairArray pairs;
} SelfContacts;

// Any other two meet only in the vertices that they share, even if each vertex moves by a fraction
// of `snap`. The mesh is a 2-manifold by index. The search is quick if it is in spatial order.
MUST_CHECK bool mesh_self_contacts(Context *ctx, const Mesh *mesh, double snap,
                                   SelfContacts *contacts);
