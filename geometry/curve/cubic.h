// Cubic splines through points.
#pragma once

#include "geometry/curve/construct.h"

// Point i, of at least two, lies at parameters[i] with derivative tangents[i]. The parameters rise
// strictly; NULL stands for 0, 1, 2, ...
MUST_CHECK bool curve_hermite(Context *ctx, const PointList *points, const Vec3 *tangents,
                              const double *parameters, Curve *curve);

typedef enum CardinalEnds {
    CARDINAL_EXTEND, // mirror a point past each end; needs 2 points
    CARDINAL_DROP,   // the first and last points only steer; needs 4
    CARDINAL_CLOSED,
} CardinalEnds;

// Catmull-Rom splines have no tension, and cardinal splines no alpha.
typedef struct Cardinal {
    double alpha;   // steps count as their length to this power
    double tension; // tangents shrink by this share
    CardinalEnds ends;
} Cardinal;

// Piece i lies on [i, i + 1].
MUST_CHECK bool curve_cardinal(Context *ctx, const PointList *points, Cardinal style, Curve *curve);

typedef struct Natural {
    const double *parameters; // as for curve_hermite; a closed curve has one more, for its return
    const Vec3 *end_tangents; // two, or NULL for ends that do not bend
    bool closed;
} Natural;

// The cubic spline with a continuous second derivative.
MUST_CHECK bool curve_natural(Context *ctx, const PointList *points, Natural style, Curve *curve);
