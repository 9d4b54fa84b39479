// The area that closed borders enclose, in parameters.
#pragma once

#include "geometry/trim/region.h"

// Negative if they run clockwise. The sign is right for the thinnest sliver that rounding allows.
MUST_CHECK bool region_area(Context *ctx, const Region *region, double *area);
