// The lines of constant parameter along which a surface jumps or folds back, as one made from a
// curve does at that curve's gaps and cusps.
#pragma once

#include "geometry/surface/surface.h"

// Lists the knots at which the surface jumps, in rising order.
MUST_CHECK bool surface_gaps(Context *ctx, const Surface *surface, Direction direction,
                             NumberArray *gaps);

// Parameters this far from a gap stay on their own side of it, however they are rounded.
static inline double gap_margin(const Basis *basis) {
    return COMPOUND_ROUNDING * interval_magnitude(basis_domain(basis));
}

// Gives the same surface with a knot on each fold, so that no patch has one inside.
MUST_CHECK bool surface_divide_at_folds(Context *ctx, const Surface *surface, Surface *divided);
