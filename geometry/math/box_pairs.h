// Finds the pairs of boxes that overlap.
#pragma once

#include "geometry/math/box_tree.h"

typedef bool PairVisitor(Context *ctx, void *job, uint32_t first, uint32_t second);

// Visits each item of `first` with each item of `second` that it overlaps.
MUST_CHECK bool box_tree_pairs(Context *ctx, const BoxTree *first, const BoxTree *second,
                               PairVisitor *visit, void *job);

// Visits each overlapping pair in one list once, with the lower index first. No box may be empty.
MUST_CHECK bool box_pairs(Context *ctx, const Box *boxes, size_t count, PairVisitor *visit,
                          void *job);
