// Where segments cross.
#pragma once

#include "geometry/planar/segment.h"

// Appends a point for each place where two segments cross. It is left out if they stay within the
// snap of each other from there to an end of either, since that end joins them already.
MUST_CHECK bool segments_add_crossings(Context *ctx, const MonotoneSegments *segments,
                                       Vec2Array *points);
