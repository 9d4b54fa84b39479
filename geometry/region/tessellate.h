// Regions as triangles.
#pragma once

#include "geometry/mesh/mesh.h"
#include "geometry/region/outline.h"

// A mesh of one group at z = 0, facing up, whose border keeps within `tolerance` of a filled
// outline.
// `*deflection` is how near it does keep.
MUST_CHECK bool outline_tessellate(Context *ctx, const Outline *outline, double tolerance,
                                   Mesh *mesh, double *deflection);
