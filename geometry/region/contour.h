// A loop in the terms that drawings and cutting machines use: whole lines, whole arcs, and smooth
// runs of other pieces.
#pragma once

#include "geometry/region/outline.h"
#include "geometry/region/shape.h"

typedef struct ContourSegment {
    ShapeKind kind;
    Bulge bulge; // a whole circle has equal ends, and turns through 2 PI
    Vec2 center; // of an arc
    double radius;
    const Border *borders; // of a curve
    size_t count;
} ContourSegment;

// The point at a share of an arc's turning.
static inline Vec2 contour_arc_point(const ContourSegment *arc, double share) {
    Vec2 spoke = vec2_sub(arc->bulge.from, arc->center);
    Vec2 turn = vec2_from_degrees(share * arc->bulge.angle * (180 / PI));
    return vec2_add(arc->center,
                    vec2_sub(vec2_scale(spoke, turn.x), vec2_scale(vec2_right(spoke), turn.y)));
}

// Its segments run end to end, and the last ends where the first starts.
typedef ARRAY(ContourSegment) Contour;

typedef struct Contours {
    Contour *items; // one for each loop
    size_t count;
} Contours;

// An arc's centre and radius give its ends to well within the precision of its loop.
MUST_CHECK bool outline_contours(Context *ctx, const Outline *outline, Contours *contours);

// Replaces all but the lines and arcs of a filled outline by arcs within `tolerance`, which meet
// smoothly wherever it was smooth. Its contours then have no curves.
MUST_CHECK bool outline_to_arcs(Context *ctx, Outline *outline, double tolerance);
