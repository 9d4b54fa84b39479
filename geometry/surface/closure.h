// Closes a surface along one parameter.
#pragma once

#include "geometry/surface/surface.h"

// Does for every line of the net what curve_close does for a curve: sides that all but meet are
// made to, and others are joined by a ruled strip.
MUST_CHECK bool surface_close(Context *ctx, Surface *surface, Direction direction);
