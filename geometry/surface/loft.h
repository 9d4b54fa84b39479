// Surfaces through a sequence of curves, and through or near a grid of points.
#pragma once

#include "geometry/surface/grid.h"

typedef struct LoftOptions {
    size_t degree; // across the curves; lowered if an open loft has too few
    bool closed;   // it returns to the first curve, as smoothly as it passes the others
} LoftOptions;

// u follows the curves, of which there are at least two. They lie at values of v that are spaced by
// their mean distances, from 0 to 1. One that repeats the curve before it counts once.
MUST_CHECK bool surface_loft(Context *ctx, const Curve *curves, size_t count, LoftOptions options,
                             Surface *surface);

typedef struct SurfaceFit {
    GridSize size;     // of the points; at least 2 each way
    Vec3 *points;      // point (i, j) is at i * size.v + j
    size_t degrees[2]; // each less than its count of controls
    GridSize controls; // at most `size`, at which the surface interpolates
} SurfaceFit;

typedef struct FittedSurface {
    Surface surface;       // on the unit square, with its corners on those of the grid
    double *parameters[2]; // of the rows, and of the columns
    double max_error;      // at those parameters
} FittedSurface;

MUST_CHECK bool surface_fit(Context *ctx, const SurfaceFit *fit, FittedSurface *fitted);
