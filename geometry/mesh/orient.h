// Decides which way each triangle of a welded mesh faces, and how often it is there.
#pragma once

#include "geometry/mesh/mesh.h"

// Drops repeats and turns triangles over, so that as many edges as possible are used equally often
// in both directions. No triangle may be collapsed. A surface with a hole is kept, and stays open.
MUST_CHECK bool mesh_orient(Context *ctx, Mesh *mesh);
