// Where a cell's half-spaces lie within each other or apart, any formula over them is a signed sum
// of single ones.
#pragma once

#include "geometry/solid/query/cell.h"

typedef enum NestingKind {
    NESTING_NONE,
    NESTING_PENDING, // it will be found after some cuts
    NESTING_FOUND,
} NestingKind;

typedef struct Nesting {
    Plane plane; // the first cut that is pending
    // Once found, the solid's part of the cell is the whole cell or nothing, plus or minus the
    // parts of some half-spaces within it.
    bool has_whole_cell;
    size_t count;
    const HalfSpace *half_spaces[MAX_VARIABLES];
    double signs[MAX_VARIABLES];
} Nesting;

NestingKind cell_nesting(const Implicit *implicit, const Cell *cell, Nesting *nesting);
