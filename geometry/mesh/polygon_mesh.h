// A surface in the making: whole triangles, and flat panels that are known only by their outlines.
// The hems of each outline form loops, and every step here keeps them so. A closed surface
// therefore stays closed, whatever rounding does to its points.
#pragma once

#include "geometry/mesh/triangle.h"

// A triangle. Its `source`, like a hem's, is the caller's number for the face that it belongs to.
typedef struct Tile {
    uint32_t corners[3], source;
} Tile;

// A directed side of an outline.
typedef struct Hem {
    uint32_t from, to, source; // seen from outside, its face lies on its left
} Hem;

typedef ARRAY(Tile) TileArray;
typedef ARRAY(Hem) HemArray;

// A run of hems in one plane. Its sources may overlap, and may face either way.
typedef struct Panel {
    uint32_t first, count;
    int axis;      // along which it is seen
    bool is_clean; // snapping has found nothing to change
} Panel;

typedef struct Patchwork {
    double reach;  // features nearer to each other than this are one
    double leeway; // how far a point may be moved, if snapping does not settle otherwise
    Vec3Array points;
    TileArray tiles;
    HemArray hems;
    ARRAY(Panel) panels;
} Patchwork;

// Makes a panel of the hems from `first` on, less those of one source that cancel each other.
MUST_CHECK bool patchwork_end_panel(Context *ctx, Patchwork *work, size_t first, int axis);

MUST_CHECK bool hems_add_tile(Context *ctx, HemArray *hems, Tile tile);

bool hems_have_one_source(const Hem *hems, size_t count);

// The axis along which to see a triangle. It never runs along one that has next to no area.
int tile_axis(const Vec3 *points, const uint32_t *corners);

// Merges points and splits hems, until the hems of each panel meet only at their ends and no
// point is within reach of another hem. A tile with an edge to be split becomes a panel.
MUST_CHECK bool patchwork_snap(Context *ctx, Patchwork *work);

typedef enum FillRule {
    FILL_SIGNED,  // sources that face each other cancel
    FILL_POSITIVE // what is wound round counter-clockwise, once; tiles have source 0
} FillRule;

// Appends the triangles of a snapped panel.
MUST_CHECK bool panel_fill(Context *ctx, const Patchwork *work, Panel panel, FillRule rule,
                           TileArray *tiles);

// Turns all the panels into tiles. Points that only divide a straight edge are left out.
MUST_CHECK bool patchwork_finish(Context *ctx, Patchwork *work);
