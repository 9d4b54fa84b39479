// Finds where borders cross, touch or overlap, and cuts them there.
#pragma once

#include "geometry/planar/region.h"

// A part of a border that meets others only at its ends, or all along.
typedef struct Span {
    Border border;
    uint32_t from, to; // spans that meet have the same node, and bit-identical ends
    bool repeats;      // another span takes the same way, and stands for both
} Span;

typedef struct Arrangement {
    ARRAY(Span) spans; // in the order of their borders
    size_t node_count; // an upper bound on the nodes' numbers
    bool *touched;     // for each border: whether it meets any but its neighbours in its loop
} Arrangement;

// Distances are shares of `box` on each axis, and things within `snap` of each other meet. Two
// numbered trims of one loop never do: they are a model's own edges, and cross only by its noise.
MUST_CHECK bool borders_arrange(Context *ctx, const BorderArray *borders, Box box, double snap,
                                Arrangement *arrangement);
