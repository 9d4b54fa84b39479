// Where a plane of constant z cuts a solid. Where a face lies in the plane, it is the section just
// above.
#pragma once

#include "geometry/region/outline.h"
#include "geometry/solid/solid.h"

// A filled outline. Planes and quadrics give exact lines and conics, and the rest is fitted.
MUST_CHECK bool solid_section(Context *ctx, const Solid *solid, double z, double tolerance,
                              Outline *outline);
