// A surface meshed on an even grid of parameters, whatever the error.
#pragma once

#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/surface/grid.h"

// Each count is at least 2. Triangles that a pole collapses are left out.
MUST_CHECK bool surface_grid_mesh(Context *ctx, const Surface *surface, GridSize size,
                                  Tessellation *result);
