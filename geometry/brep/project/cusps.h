// Keeps pcurves that leave one point in one direction from crossing each other.
#pragma once

#include "geometry/brep/face.h"

// `snap` is about how far the pcurves may be from their edges.
MUST_CHECK bool open_cusps(Context *ctx, const Face *face, double snap);
