// How finely a smooth face must be divided, place by place. This is an estimate from curvature,
// which makes meshes even and spares most trial and error; enclosure.h then proves each triangle.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/brep/tessellate/options.h"
#include "geometry/mesh/triangulation.h"

// Where the surface is flat, triangles are shaped by lengths in space, in units of this many
// smooth faces.
#define FLAT_SCALE 10

// A box of parameters. Cells form a binary tree in depth-first order.
typedef struct SizingCell {
    Box box;
    uint32_t second; // the child beyond `split`, whose sibling follows this cell; 0 for a leaf
    Direction direction;
    double split;
    Vec2 density;  // of mesh vertices, per unit of u and of v
    Metric metric; // in which well-shaped triangles are equilateral
} SizingCell;

typedef ARRAY(SizingCell) Sizing;

// Refuses a tolerance that would need too many triangles, without building the whole tree.
MUST_CHECK bool smooth_face_sizing(Context *ctx, const SmoothFace *smooth,
                                   const MeshOptions *options, Sizing *sizing);

static inline const SizingCell *sizing_leaf(const Sizing *sizing, Vec2 uv) {
    const SizingCell *cell = sizing->items;
    while (cell->second)
        cell = uv_at(uv, cell->direction) < cell->split ? cell + 1 : &sizing->items[cell->second];
    return cell;
}

// Into how many steps a cell divides along an axis.
static inline double cell_steps(const SizingCell *cell, Direction direction) {
    double density = uv_at(cell->density, direction);
    return greater(1, ceil(density * interval_width(uv_range(cell->box, direction))));
}
