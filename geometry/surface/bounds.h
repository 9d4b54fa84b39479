// The tight box of a surface.
#pragma once

#include "geometry/surface/surface.h"

// The box of points found on the surface. No point of it lies further outside than 2e-10 of the
// diagonal, and usually none further than rounding.
MUST_CHECK bool surface_bounds(Context *ctx, const Surface *surface, Box *bounds);
