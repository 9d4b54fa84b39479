// A quick proof that borders keep apart, which spares most of them a search for intersections.
#pragma once

#include "geometry/planar/region.h"

// Two borders, the first not after the second; the same one twice if it may cross itself.
typedef struct BorderPair {
    uint32_t first, second;
} BorderPair;

typedef ARRAY(BorderPair) BorderPairs;

// Lists the pairs that may come within `snap`, other than where one follows the other in a loop.
MUST_CHECK bool region_suspect_pairs(Context *ctx, const Region *region, double snap,
                                     BorderPairs *pairs);

// Whether the two are numbered edges of one loop, or bridges between such.
static inline bool borders_are_trusted(const Border *a, const Border *b) {
    return a->loop == b->loop && (a->edge != NO_INDEX || a->collapses) &&
           (b->edge != NO_INDEX || b->collapses);
}
