// The quadrilaterals of a sphere or a torus between two parallels and two meridians, divided where
// demands ask for less deflection.
#pragma once

#include "geometry/base/index_map.h"
#include "geometry/solid/facet/body.h"

typedef struct GridCell {
    uint32_t corners[4]; // from[0] to[0] to[1] from[1], of these rows at these columns
    Vec2 rows[2];        // directions from the centre of the arc
    Vec2 columns[2];     // directions about the axis
    bool keeps_row[2], keeps_column[2]; // the side there is another face's too, and stays whole
} GridCell;

typedef struct CellDivider {
    const Leaf *leaf;
    DemandTree demands;
    IndexMap middles; // of the sides that were halved
    Context *scratch; // of those two
    Body *body;
    const ProfileSegment *arc; // of the cells in hand
} CellDivider;

// Adds the points of a cell's parts. All cells must have had this before any gets its facets.
MUST_CHECK bool cell_add_points(Context *ctx, CellDivider *divider, GridCell cell);

// Adds its facets, on the body's last support surface.
MUST_CHECK bool cell_add_facets(Context *ctx, CellDivider *divider, GridCell cell);
