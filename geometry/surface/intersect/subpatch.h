// A part of a patch, with what its controls show about its shape.
#pragma once

#include "geometry/surface/intersect/pair.h"

typedef struct Subpatch {
    Patch patch; // in its patch's parameters; a side has degree 0 across it
    Box box;
    Vec3 normal;           // the mean; zero if the cell has no area
    double spread;         // the furthest that a unit normal lies from the mean
    double lengths[2];     // along u and along v
    double deflections[2]; // how far the lines of controls lie from their chords
} Subpatch;

Subpatch cell_of(const Patch *patch, const Resolution *resolution);

// The whole of a patch. It shares the patch's controls.
Subpatch cell_of_which(const Pair *pair, size_t which);

static inline double cell_size(const Subpatch *cell) {
    return greater(cell->lengths[0], cell->lengths[1]);
}

// The cell's range of one of the parameters that a Place lists.
static inline Interval cell_range(const Subpatch *const cells[2], size_t axis) {
    return axis % 2 ? cells[axis / 2]->patch.v : cells[axis / 2]->patch.u;
}

// Whether both its directions are close to straight.
bool cell_is_straight(const Subpatch *cell);

// True only if the cells are further apart than `margin`.
bool cells_are_apart(const Subpatch *a, const Subpatch *b, double margin);

// True only if a side of a cell, where `direction` is at its low or high end, cannot pass through
// the other cell's patch more than once.
bool cell_side_crosses_once(const Subpatch *cell, Direction direction, bool high,
                            const Subpatch *other, double margin);

// The parameter whose halving does most to flatten and shrink the cells; AXES if they are as small
// as is worthwhile.
size_t cells_best_split(const Subpatch *const cells[2], const Resolution *resolution);

// The middle of one cell, and the point of the other that is nearest to it.
Place cells_place_from(const Pair *pair, const Subpatch *const cells[2], size_t which);

static inline Place cells_nearby_place(const Pair *pair, const Subpatch *const cells[2]) {
    return cells_place_from(pair, cells, cell_size(cells[1]) < cell_size(cells[0]));
}

// A depth-first subdivision of two cells.

typedef enum Verdict {
    VERDICT_DONE = AXES, // anything less is the parameter to halve
    VERDICT_SPLIT,       // wherever is best
    VERDICT_STOP,        // the whole search is over, or has failed
} Verdict;

typedef size_t CellVisitor(Context *ctx, void *search, const Subpatch *const cells[2]);

MUST_CHECK bool cells_subdivide(Context *ctx, const Resolution *resolution, const Subpatch cells[2],
                                CellVisitor *visit, void *search);
