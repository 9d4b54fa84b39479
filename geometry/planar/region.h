// Regions: areas of the plane, described by their boundaries. A face has one in its parameters.
#pragma once

#include "geometry/math/box_tree.h"
#include "geometry/planar/path.h"

// A stretch of boundary with no corner inside it.
typedef struct Border {
    Path path;
    uint32_t edge;  // of the model's edge that it stands for, or NO_INDEX
    uint32_t trim;  // which of the given curves it is part of, or NO_INDEX
    uint32_t loop;  // which of the closed loops it is part of
    bool collapses; // it bridges a gap between edges of the model, so its ends are one vertex
} Border;

typedef ARRAY(Border) BorderArray;

// The box of their controls.
static inline Box borders_box(const Border *borders, size_t count) {
    Box box = box_empty();
    for (size_t i = 0; i < count; i++)
        box = box_union(box, path_box(&borders[i].path));
    return box;
}

// Turns borders that follow each other end for end, in place.
void borders_reverse(Border *borders, size_t count);

typedef struct PieceIndex {
    uint32_t border, piece;
} PieceIndex;

// The borders come in no order, but together they close: as many start at any point as end there,
// to the last bit. Each has the kept side on its left. There are none if nothing is kept.
typedef struct Region {
    size_t count;
    Border *borders;
    Box box; // of the borders' controls
    PieceIndex *pieces;
    BoxTree tree; // over `pieces`
} Region;

// Indexes borders that close already. The region shares them.
MUST_CHECK bool region_from_borders(Context *ctx, Border *borders, size_t count, Region *region);

// How often the boundary winds round a point, counter-clockwise. One on it may fall on either side.
int region_winding(const Region *region, Vec2 point);

static inline bool region_contains(const Region *region, Vec2 point) {
    return region_winding(region, point) % 2 != 0;
}

// Whether a border may pass through the box. If not, the box is all inside or all outside.
bool region_may_cross(const Region *region, Box box);

// The area within closed borders; negative if they run clockwise.
MUST_CHECK bool borders_area(Context *ctx, const Border *borders, size_t count, double *area);

// The same to a factor of 2, which is quicker.
MUST_CHECK bool borders_rough_area(Context *ctx, const Border *borders, size_t count, double *area);
