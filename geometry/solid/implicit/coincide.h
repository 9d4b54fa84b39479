// Finds curved half-spaces that are the same to within rounding. Subdivision could never show
// that nothing lies between two such surfaces; once they are one variable, logic does.
#pragma once

#include "geometry/solid/implicit/implicit.h"

// Makes the formula use just one of each set that coincide. Allocates only temporary memory.
MUST_CHECK bool merge_coincident(Context *ctx, Implicit *implicit);
