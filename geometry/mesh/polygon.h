// Triangles for one polygon of a mesh, as files and requests list them.
#pragma once

#include "geometry/math/vec.h"

// Appends the corners of triangles that have the loop as their outline. It need be neither convex
// nor quite flat.
MUST_CHECK bool polygon_triangulate(Context *ctx, const Vec3 *points, const uint32_t *loop,
                                    size_t count, IndexArray *indices);
