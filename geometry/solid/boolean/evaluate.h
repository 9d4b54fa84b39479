// The whole boolean, from a tree of solids to a mesh that knows its exact surfaces.
#pragma once

#include "geometry/solid/boolean/mend.h"
#include "geometry/solid/boolean/refine.h"

MUST_CHECK bool evaluate_boundary(Context *ctx, Model *model, Goal goal, BoundaryMesh *boundary);
