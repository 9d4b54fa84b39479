// A surface evaluated at many parameters at once. All parameters and derivatives here are those of
// the surface as it was described, a triangle's too.
#pragma once

#include "geometry/surface/surface.h"

typedef struct SampleOptions {
    size_t derivatives; // 0 to 2
    bool normals, curvature;
} SampleOptions;

// An array that was not asked for is NULL.
typedef struct SurfaceSamples {
    size_t count;
    Vec2 *uvs;
    Vec3 *points, *normals, *du, *dv, *duu, *duv, *dvv;
    double *gaussian, *mean; // NaN where du and dv do not span a plane
} SurfaceSamples;

// The samples keep `uvs`.
MUST_CHECK bool surface_sample(Context *ctx, const Surface *surface, Vec2 *uvs, size_t count,
                               SampleOptions options, SurfaceSamples *samples);

// For the ways of sampling

// Makes room for everything that the options ask for, bar the uvs.
MUST_CHECK bool samples_allocate(Context *ctx, size_t count, SampleOptions options,
                                 SurfaceSamples *samples);

// The order of the jets that samples_store needs.
static inline size_t sample_order(SampleOptions options) {
    return options.curvature ? 2 : size_max(options.derivatives, options.normals);
}

// Fills in a sample whose uv is set.
void samples_store(const SurfaceSamples *samples, size_t index, const Surface *surface,
                   const SurfaceJet *jet);
