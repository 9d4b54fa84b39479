// SVG path data as a curve.
#pragma once

#include "geometry/curve/curve.h"

// Drawn segment i lies on [i, i + 1], and a move leaves a gap. A path that draws nothing is the
// point it ends at. A failure's detail gives the position in the text.
MUST_CHECK bool curve_from_svg(Context *ctx, const char *path, Curve *curve);
