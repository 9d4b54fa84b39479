// Mends faces that are narrower somewhere than their mesh could show.
#pragma once

#include "geometry/solid/exact/graph.h"

// Cuts each face where two of its edges touch or cross, and says whether there was any such place.
MUST_CHECK bool graph_cut_necks(Context *ctx, BoundaryGraph *graph, bool *has_cut);
