// Turns curves as people draw them into the closed loops of a profile.
#pragma once

#include "geometry/solid/solid.h"

typedef ARRAY(Curve) CurveArray;

// Appends the loops that 2D curves form when laid end to end, each running either way. They may
// form several, as an SVG path with a hole does. Small gaps are bridged, and wider ones refused.
MUST_CHECK bool profile_close_loops(Context *ctx, const Curve *curves, size_t count,
                                    CurveArray *loops);
