// Chooses where to cut a cell that is neither inside nor outside.
#pragma once

#include "geometry/solid/query/cell.h"

// A cell with more corners is halved, so that cuts stay cheap and within MAX_CORNERS.
#define CROWDED_CORNERS 32

typedef enum CutPurpose {
    CUT_TO_SEPARATE, // leaves, so that each part has fewer
    CUT_TO_SETTLE,   // a flat surface, for good
    CUT_TO_TRIM,     // the cell to a curved surface's slab
    CUT_TO_HALVE,    // the cell, so that slabs get thinner
    CUT_IN_VAIN,     // only the margins of polygons are left: there is no cut
} CutPurpose;

CutPurpose plan_cut(const Implicit *implicit, const Cell *cell, Cut *cut);
