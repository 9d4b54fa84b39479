// The outline of an edge that is a segment or a circular arc between analytic faces, in closed
// form.
#pragma once

#include "geometry/brep/tessellate/outline.h"

// Leaves the outline empty if the edge is not of that kind.
MUST_CHECK bool arc_outline_trace(Context *ctx, const Mesher *mesher, const ModelEdge *edge,
                                  EdgeOutline *outline);
