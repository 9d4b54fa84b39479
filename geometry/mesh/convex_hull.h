// The convex hull of points in space.
#pragma once

#include "geometry/mesh/mesh.h"

// An outward 2-manifold whose vertices are the hull's corners: points that repeat others, or lie on
// a face or an edge to the model's precision, are left out. It is empty if the hull has no volume.
MUST_CHECK bool mesh_convex_hull(Context *ctx, const Vec3 *points, size_t count, Mesh *hull);
