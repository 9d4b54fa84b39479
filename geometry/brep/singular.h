// Finds the isocurves inside a domain that collapse to a point, as where a revolved profile meets
// its axis.
#pragma once

#include "geometry/surface/surface.h"

// Appends the values of a parameter, well inside `range`, at which that happens.
MUST_CHECK bool surface_add_poles(Context *ctx, const Surface *surface, Direction direction,
                                  Interval range, NumberArray *poles);
