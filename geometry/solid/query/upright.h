// Turns a solid so that most of its faces lie along the axes. Cells are parted by boxes and by
// planes square to the axes, which fit a slanted solid badly.
#pragma once

#include "geometry/solid/solid.h"

// The turned solid shares what it can with the given one. `back` is the rotation that undoes it.
MUST_CHECK bool solid_upright(Context *ctx, const Solid *solid, Solid *upright, Affine *back);
