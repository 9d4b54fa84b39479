// How two curved half-spaces lie to each other within a cell.
#pragma once

#include "geometry/solid/query/cell.h"

typedef enum Relation {
    RELATION_UNKNOWN,
    RELATION_PENDING, // it will be known on each side of a plane, or of the next one
    RELATION_WITHIN,  // the first lies within the second
    RELATION_AROUND,
    RELATION_APART,
} Relation;

// Sets the plane if it gives RELATION_PENDING.
Relation relate_in_cell(const HalfSpace *a, const HalfSpace *b, const Cell *cell, Plane *plane);
