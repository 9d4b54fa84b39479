// A surface evaluated on an even grid of parameters.
#pragma once

#include "geometry/math/vector_path.h"
#include "geometry/surface/sample.h"

// Counts of points. A count of 1 gives the start of the domain.
typedef struct GridSize {
    size_t u, v;
} GridSize;

MUST_CHECK bool surface_grid_by(Context *ctx, VectorPath path, const Surface *surface,
                                GridSize size, SampleOptions options, SurfaceSamples *samples);

// Sample (i, j) is at i * size.v + j. Each row of a triangle's grid spans the v that its u allows.
// Samples on a collapsed side, and those that face each other on a clamped seam, are bit-identical.
MUST_CHECK static inline bool surface_grid(Context *ctx, const Surface *surface, GridSize size,
                                           SampleOptions options, SurfaceSamples *samples) {
    return surface_grid_by(ctx, fastest_path(), surface, size, options, samples);
}
