// The pieces into which a drawing divides its face.
#pragma once

#include "geometry/brep/split/graph.h"

// Each piece is `face` with other loops and no holes. Whatever no cut borders on stays one piece.
MUST_CHECK bool drawing_pieces(Context *ctx, const Blank *blank, const Drawing *drawing,
                               const Face *face, FaceList *pieces);
