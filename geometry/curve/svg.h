// SVG path data as a curve.
#pragma once

#include "geometry/curve/curve.h"

// Drawn segment i lies on [i, i + 1], and a move leaves a gap. A path that draws nothing is the
// point it ends at. A failure's detail gives the position in the text.
MUST_CHECK bool curve_from_svg(Context *ctx, const char *path, Curve *curve);

typedef struct SvgSubpath {
    Vec3 start;
    size_t count; // of its segments; 0 if it only stays at its start
    bool closed;  // by a Z
} SvgSubpath;

// Each segment is one Bezier piece, or an arc's pieces, which share their end controls.
typedef struct SvgPath {
    Curve *segments; // of each subpath in turn
    SvgSubpath *subpaths;
    size_t subpath_count;
} SvgPath;

// The same with all that filling and stroking need to know.
MUST_CHECK bool svg_read(Context *ctx, const char *data, SvgPath *path);
