// The Minkowski sum of a polyhedron and a convex one.
#pragma once

#include "geometry/mesh/mesh.h"

// Both are outward 2-manifolds, as is the sum, and `convex` has no vertex but its corners. It is
// quicker if the other is known to be convex too.
MUST_CHECK bool mesh_minkowski_sum(Context *ctx, const Mesh *base, bool is_base_convex,
                                   const Mesh *convex, Mesh *sum);
