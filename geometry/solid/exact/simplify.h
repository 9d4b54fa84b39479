// Removes what a boundary's mesh has and the exact solid does not.
#pragma once

#include "geometry/solid/exact/graph.h"

// Fails if a vertex is then left at which the faces do not meet.
MUST_CHECK bool graph_simplify(Context *ctx, BoundaryGraph *graph);
