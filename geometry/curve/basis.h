// The B-spline basis along one parameter. A curve has one, and a surface two.
#pragma once

#include "geometry/base/context.h"
#include "geometry/curve/control.h"
#include "geometry/math/bernstein.h"

#define MAX_ORDER (MAX_DEGREE + 1)

// Knots never decrease, and repeat at most degree + 1 times. They need not be clamped, and are
// distinct whenever they are unequal, however close.
typedef struct Basis {
    size_t degree; // 1 to MAX_DEGREE
    size_t count;  // of basis functions, and so of control points; more than the degree
    const double *knots;
} Basis;

static inline size_t basis_knot_count(const Basis *basis) {
    return basis->count + basis->degree + 1;
}

static inline Interval basis_domain(const Basis *basis) {
    return (Interval){basis->knots[basis->degree], basis->knots[basis->count]};
}

// Span s runs from knots[s] to knots[s + 1], where functions s - degree to s are in play.
static inline Interval basis_span_range(const Basis *basis, size_t span) {
    return (Interval){basis->knots[span], basis->knots[span + 1]};
}

// The first span from `span` on that is not empty, or `count` if there is none:
//     for (size_t s = basis_span_from(b, 0); s < b->count; s = basis_span_from(b, s + 1)) ...
static inline size_t basis_span_from(const Basis *basis, size_t span) {
    span = size_max(span, basis->degree);
    while (span < basis->count && basis->knots[span] == basis->knots[span + 1])
        span++;
    return span;
}

// The number of spans that are not empty.
size_t basis_piece_count(const Basis *basis);

// The span that holds t: at a knot the one on the right, and at or past an end the nearest.
size_t basis_find_span(const Basis *basis, double t);

// Writes the degree + 1 functions in play on a span, at t, then their first `orders` derivatives:
// values[order * (degree + 1) + function].
void basis_evaluate(const Basis *basis, size_t span, double t, size_t orders, double *values);

// Writes how much the value at t and each of its first `orders` <= MAX_DEGREE derivatives can
// magnify an error in the controls.
void basis_gains(const Basis *basis, size_t span, double t, size_t orders, double *gains);

// Control point `index` of a spline when it is rewritten in the basis `to`. That basis must be
// able to hold the spline over its own domain, which lies within the spline's. This one step does
// knot insertion, clamping, splitting and degree elevation.
Control basis_transfer(const Basis *from, const Control *controls, size_t stride, const Basis *to,
                       size_t index);

// The shares of from.degree + 1 consecutive controls in that same point. Returns the first's index.
size_t basis_transfer_shares(const Basis *from, const Basis *to, size_t index, double *shares);

// The clamped basis of a degree, at least `basis`'s, that holds its splines over `range`.
MUST_CHECK bool basis_restrict(Context *ctx, const Basis *basis, Interval range, size_t degree,
                               Basis *restricted);

// The same functions, with their domain mapped onto `range`.
MUST_CHECK bool basis_remap(Context *ctx, const Basis *basis, Interval range, Basis *mapped);

// The basis of a single Bezier piece over `range`. It keeps its 2 (degree + 1) knots in `knots`.
Basis basis_bezier(size_t degree, Interval range, double *knots);

// The basis of `count` Bezier pieces that share their end controls, and meet at rising `breaks`, or
// at 0, 1, 2, ... if that is NULL.
MUST_CHECK bool basis_of_pieces(Context *ctx, size_t degree, const double *breaks, size_t count,
                                Basis *basis);
