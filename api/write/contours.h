// Writes a region's loops in the forms that the readers take back.
#pragma once

#include "api/write/writer.h"
#include "geometry/region/contour.h"

// A list of loops, each a list of `polyline`, `arc` and `nurbs` curves end to end.
MUST_CHECK bool write_contours(Context *ctx, Writer *writer, const char *key,
                               const Contours *contours);
