// The points of a surface that are nearest to given ones, in the kernel's parameters.
#pragma once

#include "geometry/math/box_tree.h"
#include "geometry/surface/descend.h"
#include "geometry/surface/patch.h"

// A surface's patches in a hierarchy of boxes. Any number of threads may search it at once.
typedef struct SurfaceTree {
    Surface surface;
    PatchGrid grid;
    BoxTree boxes; // item i is grid.patches[i]
} SurfaceTree;

MUST_CHECK bool surface_tree_build(Context *ctx, const Surface *surface, SurfaceTree *tree);

// The global minimum. If no point lies within `radius`, which may be INFINITY, the foot's distance
// is INFINITY; a short reach makes the search quick. Leaves nothing in the context's memory.
MUST_CHECK bool surface_closest(Context *ctx, const SurfaceTree *tree, Vec3 point, double radius,
                                SurfaceFoot *foot);

// The same for many points, in parallel.
MUST_CHECK bool surface_closest_all(Context *ctx, const Surface *surface, const Vec3 *points,
                                    size_t count, SurfaceFoot *feet);
