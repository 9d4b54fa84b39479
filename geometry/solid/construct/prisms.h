// Hulls and Minkowski sums that are extrusions, and so need no facets.
#pragma once

#include "geometry/solid/solid.h"

// Each puts that extrusion in the leaf's place, or leaves it alone.

// If the operands are prisms between the same two planes, as the rods that round a plate are.
MUST_CHECK bool hull_to_extrusion(Context *ctx, Solid *hull);

// If one of two operands is a cylinder, and the other is such prisms along it.
MUST_CHECK bool minkowski_to_extrusion(Context *ctx, Solid *sum);
