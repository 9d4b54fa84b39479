// A face's borders and incisions as one drawing in its parameters.
#pragma once

#include "geometry/brep/split/section_edge.h"

// Lines meet only at their ends, which are then bit-identical.
typedef struct DrawnLine {
    Border border;
    uint32_t source; // the blank's border that it is part of, or NO_INDEX inside the face
    Interval range;  // of that border
    bool is_cut;     // an incision, or a border along which one runs
} DrawnLine;

typedef ARRAY(DrawnLine) Drawing;

// `side` says which of the two faces the blank is. Moving an incision's ends onto borders, and onto
// each other, adds to its gap.
MUST_CHECK bool drawing_create(Context *ctx, const Blank *blank, size_t side, Incisions *incisions,
                               Drawing *drawing);
