// Brings a revolution, as people give it, into the one form that the kernel works on.
#pragma once

#include "geometry/solid/solid.h"

// Takes a profile on either side of the axis, and an angle of either sign. Leaves the profile on
// the right and the angle positive, and makes up for that in the solid's transform. Refuses a
// profile that lies on both sides, unless it is symmetric and turns all the way.
MUST_CHECK bool revolve_normalize(Context *ctx, Solid *solid);
