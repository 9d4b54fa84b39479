// The area within a closed plane curve.
#pragma once

#include "geometry/curve/simple_arcs.h"

// Sums over the curve's runs, counting each region as often as it is wound round. In 2D that is
// positive counter-clockwise; in 3D it has no sign. It is NaN unless the curve is closed and
// planar.
MUST_CHECK bool curve_area(Context *ctx, const Sections *sections, double *area);
