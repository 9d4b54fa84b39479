// The surface through a skeleton of crossing curves.
#pragma once

#include "geometry/surface/surface.h"

typedef struct CurveList {
    size_t count;
    Curve *items;
} CurveList;

// Every curve of one family crosses every curve of the other once, and there are at least two in
// each. They may come in any order and direction; u and v follow the first of each. What overhangs
// the outermost crossings is left off, but if a family's curves are all closed, so is the surface.
// A failure's place starts with "/u_curves" or "/v_curves".
MUST_CHECK bool surface_network(Context *ctx, const CurveList families[2], Surface *surface);
