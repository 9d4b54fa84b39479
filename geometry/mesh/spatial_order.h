// An order for a mesh's triangles in which any run of them lies close together.
#pragma once

#include "geometry/mesh/mesh.h"

// The numbers of the triangles in that order, or NULL on failure.
MUST_CHECK uint32_t *mesh_spatial_order(Context *ctx, const Mesh *mesh);
