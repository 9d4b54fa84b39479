// The innermost loop of a grid: neighbouring points of one row that blend the same controls.
#pragma once

#include "geometry/math/vector_path.h"
#include "geometry/surface/sample.h"

// Short enough that polling once a run keeps the deadline.
#define LONGEST_RUN 256

// Below, `width` is the surface's degree in v, plus 1.
typedef struct GridRun {
    const Surface *surface;
    size_t order; // of the jets
    Vec3 origin;

    // Control j as an offset from the origin, differentiated a times in u: [a * width + j].
    const Vec4 *controls;

    // Function j differentiated b times, at the run's point i: [(b * width + j) * stride + i].
    const double *functions;
    size_t stride;

    const SurfaceSamples *samples; // whose uvs are set
    size_t first_sample, count;
} GridRun;

void grid_run_evaluate(VectorPath path, const GridRun *run);
