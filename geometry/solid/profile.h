// Turns curves as people draw them into the profile of a solid.
#pragma once

#include "geometry/planar/loops.h"
#include "geometry/solid/solid.h"

// Adds the loops that 2D curves form when laid end to end, each running either way. They may form
// several, as an SVG path with a hole does. Small gaps are bridged, and wider ones refused.
MUST_CHECK bool profile_add_loops(Context *ctx, const Curve *curves, size_t count,
                                  ClosedLoops *closed);

// What the loops enclose by the even-odd rule.
MUST_CHECK bool profile_from_loops(Context *ctx, const ClosedLoops *closed, Profile *profile);
