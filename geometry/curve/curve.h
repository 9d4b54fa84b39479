// The one form of a curve: a NURBS. Every other kind is a constructor that lowers to it, so each
// algorithm is written once. A curve is a small value that shares its arrays with its copies.
#pragma once

#include "geometry/curve/bezier.h"

// The highest derivative that can be evaluated.
#define MAX_DERIVATIVE 64

typedef struct Curve {
    size_t dimension; // 1 to 3
    Basis basis;
    Control *controls; // basis.count of them
} Curve;

static inline Interval curve_domain(const Curve *curve) {
    return basis_domain(&curve->basis);
}

// The box of the control points, which holds the curve.
static inline Box curve_control_box(const Curve *curve) {
    return controls_box(curve->controls, curve->basis.count);
}

// Ends of pieces that lie within this distance are joined.
static inline double curve_precision(const Curve *curve) {
    return MODEL_PRECISION * box_magnitude(curve_control_box(curve));
}

// The curve's own tight box.
MUST_CHECK bool curve_bounds(Context *ctx, const Curve *curve, Box *bounds);

// A parameter outside the domain counts as its nearest end.
Vec3 curve_point(const Curve *curve, double t);

// Writes the point and its first `orders` derivatives. The span says which side of a knot is meant.
void curve_derivatives(const Curve *curve, size_t span, double t, size_t orders, Vec3 *values);

// The piece on a span that is not empty.
void curve_piece(const Curve *curve, size_t span, Bezier *piece);

// The same, measured from `origin`. One near the piece saves the digits that distance would cost.
void curve_piece_from(const Curve *curve, size_t span, Vec3 origin, Bezier *piece);

// A control point of a span: an origin for curve_piece_from.
static inline Vec3 curve_span_origin(const Curve *curve, size_t span) {
    return curve->controls[span].point;
}

// The rounding_rounding at the controls of a span, but never so small that its square underflows.
static inline double curve_span_rounding(const Curve *curve, size_t span) {
    size_t degree = curve->basis.degree;
    Box box = controls_box(curve->controls + span - degree, degree + 1);
    return greater(rounding_at(box_magnitude(box)), 1 / square(MAX_MAGNITUDE));
}

// Whether the curve jumps by more than `precision` at the start of a span that is not empty.
bool curve_gap_before(const Curve *curve, size_t span, double precision);

// The parameter at a share of a span. Before a gap it stops one step short of the knot, at which
// the curve is already on the far side.
double curve_span_parameter(const Curve *curve, size_t span, double share);

// The same curve in another basis, which must be able to hold it: see basis_transfer.
MUST_CHECK bool curve_in_basis(Context *ctx, const Curve *curve, const Basis *basis, Curve *result);

// The clamped curve over part of the domain, on the same parameter, raised to `degree`.
MUST_CHECK bool curve_restrict(Context *ctx, const Curve *curve, Interval range, size_t degree,
                               Curve *result);

// The curve run backward over the same domain.
MUST_CHECK bool curve_reverse(Context *ctx, const Curve *curve, Curve *result);
