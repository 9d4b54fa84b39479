// Curves through or near a sequence of points.
#pragma once

#include "geometry/curve/point_data.h"

typedef enum Parameterization {
    BY_CENTRIPETAL, // steps count as the square roots of their lengths
    BY_CHORD,
    BY_UNIFORM,
} Parameterization;

typedef struct FitOptions {
    size_t degree; // lowered if there are too few points for it
    Parameterization parameterization;
    bool closed;
    const Vec3 *end_tangents; // two, or NULL; for an open curve of degree 2 or more
    // One for each point, and for a closed curve's return if no point repeats the first. They rise
    // strictly, and never move. NULL leaves them to `parameterization`.
    const double *parameters;

    // With none of these the curve interpolates.
    size_t control_count; // the most to use; more than the degree, and 4 with end tangents
    double tolerance;     // met with few controls, and kept to between the points: see corridor.h
    const Basis *basis; // of this degree, and one period if closed; any parameters span its domain
} FitOptions;

typedef struct FittedCurve {
    Curve curve;        // on the range of the parameters or the knots, by default [0, 1]
    double *parameters; // for each point; a repeated point shares one, unless they are uniform
    double max_error;   // at those parameters
} FittedCurve;

// An open curve starts and ends exactly on the first and last of at least one point.
MUST_CHECK bool curve_fit(Context *ctx, const PointList *points, const FitOptions *options,
                          FittedCurve *fitted);
