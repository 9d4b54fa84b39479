// The pieces into which a graph divides its face.
#pragma once

#include "geometry/brep/split/graph.h"

// Each piece is `given` with other loops and no holes. Whatever no cut borders on stays one piece.
MUST_CHECK bool graph_pieces(Context *ctx, const SplitFace *face, const PlanarGraph *graph,
                             const Face *given, FaceList *pieces);
