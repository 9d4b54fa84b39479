// Banded linear systems with many right-hand sides, solved in the least-squares sense, and so
// exactly when they are square. Time and memory are linear in the number of equations.
#pragma once

#include "geometry/base/context.h"

typedef struct BandedSystem {
    size_t unknowns;
    size_t width; // the most consecutive unknowns in one equation
    size_t sides;
    double *triangle; // row i starts on the diagonal
    double *values;   // `sides` for each unknown; after banded_solve, the solution
} BandedSystem;

MUST_CHECK bool banded_create(Context *ctx, size_t unknowns, size_t width, size_t sides,
                              BandedSystem *system);

// Adds an equation: `width` factors of the unknowns from `first` on, and `sides` values. Both
// arrays are overwritten. `first` must not fall from one equation to the next.
void banded_add(BandedSystem *system, size_t first, double *factors, double *values);

// Fails if the equations leave an unknown free.
MUST_CHECK bool banded_solve(Context *ctx, BandedSystem *system);
