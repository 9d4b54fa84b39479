// The surface at a constant distance from another.
#pragma once

#include "geometry/surface/surface.h"

// Along the normal, on the same parameters, and within `tolerance` midway between its samples.
MUST_CHECK bool surface_offset(Context *ctx, const Surface *surface, double distance,
                               double tolerance, Surface *result);
