// Curves as they are drawn, before they are filled or stroked.
#pragma once

#include "geometry/region/outline.h"

// An unbroken run, with one piece in each border. It has none if it is a point.
typedef struct Subpath {
    Vec2 start;
    Border *borders;
    size_t count;
    bool closed;
} Subpath;

typedef ARRAY(Subpath) SubpathArray;

// These append. A curve's run is closed if it ends at its start, and a subpath of SVG by its Z.
MUST_CHECK bool subpaths_from_curve(Context *ctx, const Curve *curve, SubpathArray *subpaths);
MUST_CHECK bool subpaths_from_svg(Context *ctx, const char *data, const Affine *map,
                                  SubpathArray *subpaths);

Box subpaths_box(const SubpathArray *subpaths);

// Adds each as a loop, closed with a line if it is open.
MUST_CHECK bool outline_add_subpaths(Context *ctx, const SubpathArray *subpaths, Outline *outline);

// Adds the loops that 2D curves form when laid end to end, each running either way. Small gaps are
// bridged. Wider ones are too if `closes_any`, and are otherwise refused.
MUST_CHECK bool outline_add_curves(Context *ctx, const Curve *curves, size_t count, bool closes_any,
                                   Outline *outline);
