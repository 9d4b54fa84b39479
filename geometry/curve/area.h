// The area within a closed plane curve.
#pragma once

#include "geometry/curve/simple_arcs.h"

// Sums over the curve's runs, counting each region as often as it is wound round. In 2D that is
// positive counter-clockwise; in 3D it has no sign. It is NaN unless the curve is closed and
// planar.
MUST_CHECK bool curve_area(Context *ctx, const SimpleArcs *arcs, double *area);

// Adds twice the area vector between the origin and a piece, which it moves to start there.
MUST_CHECK bool bezier_add_area(Context *ctx, Bezier *piece, Vec3 *sum);
