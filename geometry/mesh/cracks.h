// Closes the cracks of a welded mesh that are at most `width` wide. Both steps change only the
// triangles beside a crack, and may leave some of them collapsed.
#pragma once

#include "geometry/mesh/mesh.h"

// Replaces each vertex on a crack by the first that is near it.
MUST_CHECK bool mesh_merge_across_cracks(Context *ctx, double width, Mesh *mesh);

// Splits the edges on a crack at the vertices that lie along them: the T-junctions.
MUST_CHECK bool mesh_split_at_junctions(Context *ctx, double width, Mesh *mesh);
