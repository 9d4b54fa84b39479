// A part of a sheet, with what its controls show about its shape.
#pragma once

#include "geometry/surface/intersect/pair.h"

typedef struct PatchCell {
    Patch patch; // in its sheet's parameters; a side has degree 0 across it
    Box box;
    Vec3 normal;       // the mean; zero if the cell has no area
    double spread;     // the furthest that a unit normal lies from the mean
    double lengths[2]; // along u and along v
    double sags[2];    // how far the lines of controls lie from their chords
} PatchCell;

PatchCell cell_of(const Patch *patch, const Resolution *resolution);

// The whole of a sheet. It shares the sheet's controls.
PatchCell cell_of_sheet(const Pair *pair, size_t sheet);

static inline double cell_size(const PatchCell *cell) {
    return greater(cell->lengths[0], cell->lengths[1]);
}

// The cell's range of one of the parameters that a Place lists.
static inline Interval cell_range(const PatchCell *const cells[2], size_t axis) {
    return axis % 2 ? cells[axis / 2]->patch.v : cells[axis / 2]->patch.u;
}

// Whether both its directions are close to straight.
bool cell_is_straight(const PatchCell *cell);

// True only if the cells are further apart than `margin`.
bool cells_are_apart(const PatchCell *a, const PatchCell *b, double margin);

// True only if a side of a cell, where `direction` is at its low or high end, cannot pass through
// the other cell's sheet more than once.
bool cell_side_crosses_once(const PatchCell *cell, Direction direction, bool high,
                            const PatchCell *other, double margin);

// The parameter whose halving does most to flatten and shrink the cells; AXES if they are as small
// as is worthwhile.
size_t cells_best_split(const PatchCell *const cells[2], const Resolution *resolution);

// The middle of one cell, and the point of the other that is nearest to it.
Place cells_place_from(const Pair *pair, const PatchCell *const cells[2], size_t sheet);

static inline Place cells_nearby_place(const Pair *pair, const PatchCell *const cells[2]) {
    return cells_place_from(pair, cells, cell_size(cells[1]) < cell_size(cells[0]));
}

// A depth-first subdivision of two cells.

typedef enum Verdict {
    VERDICT_DONE = AXES, // anything less is the parameter to halve
    VERDICT_SPLIT,       // wherever is best
    VERDICT_STOP,        // the whole search is over, or has failed
} Verdict;

typedef size_t CellVisitor(Context *ctx, void *search, const PatchCell *const cells[2]);

MUST_CHECK bool cells_subdivide(Context *ctx, const Resolution *resolution,
                                const PatchCell cells[2], CellVisitor *visit, void *search);
