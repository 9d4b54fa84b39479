// How far apart two curves on one parameter lie.
#pragma once

#include "geometry/curve/curve.h"

// From t, within the domain, to the end of its span or to `limit`, whichever comes first.
static inline Interval basis_part_from(const Basis *basis, double t, double limit) {
    double knot = basis->knots[basis_find_span(basis, t) + 1];
    return (Interval){t, knot > t ? lesser(knot, limit) : limit};
}

// The part of a curve over a range that lies within one span.
void curve_piece_over(const Curve *curve, Interval range, Bezier *piece);

// Raises `*gap` to a bound on the distance, at equal parameters, between a piece and the curve over
// the piece's range. It may stop once that passes `limit`.
MUST_CHECK bool curve_piece_gap(Context *ctx, const Curve *curve, const Bezier *piece, double limit,
                                double *gap);
