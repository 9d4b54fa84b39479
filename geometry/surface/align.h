// Turns and restarts the sections of a loft so that it twists least.
#pragma once

#include "geometry/curve/curve.h"

// Replaces each section after the first by one of the same shape whose points lie across from those
// of the section before, at equal shares of their domains. Any may be reversed, and a closed one
// may start elsewhere. Corners are matched with corners, and a section that is a point is passed
// over.
MUST_CHECK bool sections_align(Context *ctx, Curve *sections, size_t count);
