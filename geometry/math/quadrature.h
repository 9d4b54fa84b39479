// Adaptive numerical integration of several functions at once.
#pragma once

#include "geometry/base/context.h"

#define MAX_INTEGRANDS 11 // an area, a volume and its moments up to the second

typedef struct Integrand {
    // Writes `count` values. It may itself integrate, and so may fail.
    bool (*evaluate)(Context *ctx, const void *data, double x, double *values);
    const void *data;
    size_t count;
    // Each integral's error is held below `relative` of the integral of its absolute value, plus
    // `absolute`. The latter keeps an integrand that is only rounding noise from being refined.
    double relative;
    double absolute[MAX_INTEGRANDS];
} Integrand;

// Adds the integrals from `range.low` to `range.high`, which may be the smaller, to `sums`. It is
// quickest on smooth functions, so split the range at known kinks. Fails if it cannot converge.
MUST_CHECK bool integrate(Context *ctx, const Integrand *integrand, Interval range, double *sums);
