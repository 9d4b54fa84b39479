// Chooses the knots of a fit. They are averages of sites: places among the points, by their index,
// each of which brings one control.
#pragma once

#include "geometry/curve/corridor.h"

// The points, with each run of repeats taken once.
typedef struct FitProblem {
    SplineData data;
    size_t dimension, degree;
    size_t source_count;
    size_t *sources; // for each given point, its index in the data; `count` for a return
    bool keeps_parameters;

    double tolerance;
    Corridor *corridors; // for each step, with a tolerance
} FitProblem;

typedef struct FitAttempt {
    Curve curve;
    double *parameters;
    Vec3 *samples; // the curve's points at them, then its derivatives
    double error;
} FitAttempt;

static inline size_t parameter_count(const SplineData *data) {
    return data->count + (data->ends == ENDS_PERIODIC);
}

// With a tolerance, few sites that meet it; the problem may gain points. Otherwise enough for
// `control_count` controls, or if that is 0 to interpolate. Lowers a degree that the points are too
// few for.
MUST_CHECK bool choose_sites(Context *ctx, FitProblem *problem, size_t control_count,
                             NumberArray *sites);

MUST_CHECK bool attempt_fit(Context *ctx, const FitProblem *problem, const NumberArray *sites,
                            FitAttempt *attempt);
