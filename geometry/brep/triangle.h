// Trims on triangular patches, which the kernel holds as collapsed squares.
#pragma once

#include "geometry/planar/region.h"

// Rewrites closed borders within the unit square, drawn in a triangle's own parameters, in those of
// its square. What lay beyond the triangle's long side ends up beyond v = 1.
MUST_CHECK bool borders_onto_square(Context *ctx, BorderArray *borders);
