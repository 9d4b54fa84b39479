// The part of a surface's parameters that a face keeps, described by its healed boundary.
#pragma once

#include "geometry/brep/face.h"
#include "geometry/math/box_tree.h"
#include "geometry/planar/path.h"

// A stretch of boundary with no corner inside it.
typedef struct Border {
    Path path;
    uint32_t edge;  // its trim's, or NO_INDEX
    uint32_t trim;  // which of the face's trims it is part of, or NO_INDEX
    uint32_t loop;  // which of the face's closed loops it is part of
    bool collapses; // it bridges a gap between edges of the model, so its ends are one vertex
} Border;

typedef ARRAY(Border) BorderArray;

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

// Closes the gaps in a face's loops, resolves their crossings and clips them to the domain. The
// borders are in the kernel's parameters: see surface_inner_uv. A failure's place is in the face.
MUST_CHECK bool face_borders(Context *ctx, const Face *face, BorderArray *borders);

// Indexes borders that close already. The region shares them.
MUST_CHECK bool region_from_borders(Context *ctx, Border *borders, size_t count, Region *region);

// By the even-odd rule. A point on a border may fall on either side.
bool region_contains(const Region *region, Vec2 point);

// Whether a border may pass through the box. If not, the box is all inside or all outside.
bool region_may_cross(const Region *region, Box box);

// The area within closed borders, to a factor of 2; negative if they run clockwise.
MUST_CHECK bool borders_rough_area(Context *ctx, const Border *borders, size_t count, double *area);
