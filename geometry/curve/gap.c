// The piece is cut at the curve's knots, and each part compared by bezier_gap.
#include "geometry/curve/gap.h"

void curve_piece_over(const Curve *curve, Interval range, Bezier *piece) {
    curve_piece(curve, basis_find_span(&curve->basis, range.low), piece);
    controls_narrow(piece->controls, piece->degree, 1, interval_shares(piece->range, range));
    piece->range = range;
}

bool curve_piece_gap(Context *ctx, const Curve *curve, const Bezier *piece, double limit,
                     double *gap) {
    for (double t = piece->range.low; t < piece->range.high && *gap <= limit;) {
        if (!context_poll(ctx)) return false;
        Interval range = basis_part_from(&curve->basis, t, piece->range.high);
        Bezier own, other;
        curve_piece_over(curve, range, &own);
        bezier_narrow(piece, interval_shares(piece->range, range), &other);
        *gap = greater(*gap, bezier_gap(&own, &other));
        t = range.high;
    }
    return true;
}
