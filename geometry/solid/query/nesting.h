// Measures cells that only balls and rods cross.
#pragma once

#include "geometry/solid/query/cell.h"

typedef enum NestingKind {
    NESTING_NONE,    // there is no closed form
    NESTING_PENDING, // there will be, after some cuts
    NESTING_FOUND,
} NestingKind;

typedef struct Nesting {
    Cut cut; // the first of those that are pending
    // Once found, the solid's part of the cell is a sum of the cell and the parts of some
    // half-spaces within it, each with a factor of 1, 0 or -1.
    int cell_factor;
    size_t count;
    const HalfSpace *rounds[MAX_VARIABLES];
    int factors[MAX_VARIABLES];
} Nesting;

NestingKind cell_nesting(const Implicit *implicit, const Cell *cell, Nesting *nesting);
