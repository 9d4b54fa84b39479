// Completes the leaves that are built from other shapes, once their fields are set. Each function
// refuses what cannot be a solid, and may put a simpler kind in the leaf's place.
#pragma once

#include "geometry/solid/solid.h"
#include "geometry/surface/loft.h"

// An extrusion gains a twist or a scale. The twist's height is not read.
MUST_CHECK bool extrude_twist(Context *ctx, Solid *solid, Twist twist);

MUST_CHECK bool sweep_complete(Context *ctx, Solid *solid);

// A failure's place starts with the index of the section at fault, if one is.
MUST_CHECK bool loft_complete(Context *ctx, Solid *solid, Curve *sections, size_t count,
                              LoftOptions options);

MUST_CHECK bool hull_complete(Context *ctx, Solid *solid);

// A failure's place starts with the index of the operand at fault.
MUST_CHECK bool minkowski_complete(Context *ctx, Solid *solid);
