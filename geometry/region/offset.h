// Offsets of regions and of curves, and strokes. Lines and circles give lines and circles, and the
// rest is fitted within `tolerance`.
#pragma once

#include "geometry/region/parallel.h"
#include "geometry/region/subpath.h"

typedef struct OffsetStyle {
    double distance; // outward from a region, or to the right of a curve, if positive
    Join join;
} OffsetStyle;

typedef enum Cap {
    CAP_BUTT,
    CAP_ROUND,
    CAP_SQUARE,
} Cap;

typedef struct StrokeStyle {
    double width;
    Join join;
    Cap cap;
} StrokeStyle;

// Grows or shrinks a filled outline, in place.
MUST_CHECK bool outline_offset(Context *ctx, Outline *outline, OffsetStyle style, double tolerance);

// What SVG would paint.
MUST_CHECK bool subpaths_stroke(Context *ctx, const SubpathArray *subpaths, StrokeStyle style,
                                double tolerance, Outline *outline);

typedef struct OffsetCurves {
    ARRAY(Curve) curves; // each unbroken, and running the way that its source does
    double error_bound;
} OffsetCurves;

// The parts of each subpath's parallel that come no nearer to it than the distance. The subpaths
// are spoilt.
MUST_CHECK bool subpaths_offset(Context *ctx, SubpathArray *subpaths, OffsetStyle style,
                                double tolerance, OffsetCurves *result);
