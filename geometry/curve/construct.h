// Curves from control points, from straight lines and from other curves.
#pragma once

#include "geometry/curve/curve.h"

typedef struct PointList {
    size_t dimension;
    size_t count;
    Vec3 *points;
} PointList;

Box points_box(const PointList *points);

// Data that return to within this share of their size were meant to close: it is above what single
// precision loses, and below any step that is drawn on purpose.
#define REPEAT_SHARE 1e-6

// How near two of the points in a box must be for one to repeat the other.
static inline double repeat_distance(Box box) {
    return greater(REPEAT_SHARE * box_diagonal(box), precision_at(box_magnitude(box)));
}

// Whether the last of several points repeats the first, within repeat_distance.
bool points_return(const PointList *points);

// The parameters 0, 1, 2, ...
MUST_CHECK double *whole_numbers(Context *ctx, size_t count);

// A curve on the points in a given basis. `weights` may be NULL. A closed basis has more functions
// than there are points, which are then used again from the first.
MUST_CHECK bool curve_from_points(Context *ctx, const PointList *points, const double *weights,
                                  const Basis *basis, Curve *curve);

// A Bezier curve on [0, 1], from 1 to MAX_ORDER points. `weights` may be NULL.
MUST_CHECK bool curve_bezier(Context *ctx, const PointList *points, const double *weights,
                             Curve *curve);

// Point i, of at least one, lies at parameter i. A closed polyline returns to its first point,
// unless it is there already.
MUST_CHECK bool curve_polyline(Context *ctx, const PointList *points, bool closed, Curve *curve);

// One curve that runs along curve i on [i, i + 1]. Ends that differ leave a gap.
MUST_CHECK bool curve_join(Context *ctx, const Curve *curves, size_t count, Curve *joined);

// The same with curve i on [breaks[i], breaks[i + 1]].
MUST_CHECK bool curve_join_at(Context *ctx, const Curve *curves, const double *breaks, size_t count,
                              Curve *joined);

// A polynomial curve in basis_of_pieces. Piece i starts at control i * degree; the caller sets the
// controls' points.
MUST_CHECK bool curve_of_pieces(Context *ctx, size_t degree, const double *breaks, size_t count,
                                Curve *curve);

// Refuses a constructed curve whose controls have grown past MAX_MAGNITUDE.
MUST_CHECK bool curve_check_magnitude(Context *ctx, const Curve *curve);
