// The volume of an exact solid, with an error that can be relied on.
#pragma once

#include "geometry/solid/solid.h"

// The least probability, over the seeds, that an estimate's error holds.
#define ESTIMATE_CONFIDENCE 0.999

typedef struct VolumeOptions {
    double relative_error;
    bool is_certified; // the error must always hold
    uint64_t seed;     // for an estimate
} VolumeOptions;

typedef struct Volume {
    double volume;
    double error;  // at most the relative error's share of the volume
    Vec3 centroid; // means nothing if the volume is 0
} Volume;

MUST_CHECK bool solid_volume(Context *ctx, const Solid *solid, const VolumeOptions *options,
                             Volume *result);
