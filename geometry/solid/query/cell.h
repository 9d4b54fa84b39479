// Cells: convex regions of space, each with the solid's formula pruned to it. Cutting cells until
// their formulas are constant is how both volumes and neighbourhoods are found. See Thibault and
// Naylor, "Set operations on polyhedra using binary space partitioning trees" (1987).
#pragma once

#include "geometry/solid/implicit/implicit.h"
#include "geometry/solid/query/clipped.h"

// How a half-space's surface passes through a cell.
typedef struct Crossing {
    Slab slab;
    Interval range;      // of the cell, along the slab's normal
    bool is_flat;        // the slab is a plane
    bool is_spent;       // no cut can make it thinner
    PolygonRun polygons; // for a mesh
    uint32_t source;     // of the polygon whose plane the slab is; or NO_INDEX
} Crossing;

typedef struct Cell {
    Polytope shape;
    Box box;
    double error_bound; // how far its faces may lie from the surfaces that they stand for
    Side side;          // of the solid; what follows means something only for SIDE_BOUNDARY
    Formula formula;
    ARRAY(Crossing) crossings; // a half-space's note is an index into these
    PolygonList polygons;
} Cell;

// Holds one cell after another, reusing its memory. It starts zeroed, and stays with one context.
typedef struct CellRoom {
    Cell cell;
    PolytopeRoom corners;
} CellRoom;

// A cut has the parts below, within and above a slab. Some may be empty.
#define CUT_PARTS 3

typedef struct Cut {
    Vec3 normal;
    Interval between;    // an end may be infinite
    uint32_t half_space; // holds the part below and not the part above; or NO_INDEX
    uint32_t source; // if not NO_INDEX, the cut is along this polygon of that half-space instead
} Cut;

static inline Cut cut_along(Plane plane) {
    return (Cut){plane.normal, {plane.offset, plane.offset}, NO_INDEX, NO_INDEX};
}

static inline const Crossing *cell_crossing(const Cell *cell, const Term *half_space) {
    return &cell->crossings.items[half_space->note];
}

MUST_CHECK bool cell_from_box(Context *ctx, const Implicit *implicit, Box box, CellRoom *room);

// An empty part has a shape with no corners, and is outside.
MUST_CHECK bool cell_part(Context *ctx, const Implicit *implicit, const Cell *cell, const Cut *cut,
                          size_t part, CellRoom *room);

// The copy outlives the cell's room.
MUST_CHECK bool cell_copy(Context *ctx, const Cell *cell, Cell *copy);
