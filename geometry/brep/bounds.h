// The boxes of trimmed faces.
#pragma once

#include "geometry/brep/smooth_face.h"

// The box of a few points on each sheet: quick, and a little too small if anything.
MUST_CHECK bool sheets_rough_bounds(Context *ctx, const SheetList *sheets, Box *bounds);

// Tight to 1e-9 of the diagonal.
MUST_CHECK bool sheets_bounds(Context *ctx, const SheetList *sheets, Box *bounds);
