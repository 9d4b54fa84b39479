// Which parts of a soup's edges and segments are edges of the solid.
#pragma once

#include "geometry/solid/boolean/crossings.h"

// A stretch of a segment, or of an edge that is kept only in part. Seen from outside the solid,
// what is kept of two facets lies on its left and its right.
typedef struct Piece {
    uint32_t from, to, left, right;
} Piece;

typedef ARRAY(Piece) PieceArray;

typedef struct Selection {
    Vec3Array points; // the edge hits' and then the triple points' positions
    PieceArray pieces;
    ARRAY(Abutment) abutments;
    bool *is_kept; // for each of the soup's points: it is on the solid's boundary
    bool *is_cut;  // for each half-edge: it is kept only in pieces, whatever its ends say
} Selection;

MUST_CHECK bool select_boundary(Context *ctx, const Soup *soup, Selection *selection);

static inline Vec3 selection_point(const Soup *soup, const Selection *selection, uint32_t point) {
    return point < soup->point_count ? soup->points[point]
                                     : selection->points.items[point - soup->point_count];
}
