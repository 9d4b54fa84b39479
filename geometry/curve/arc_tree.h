// A hierarchy over a curve's simple arcs, for finding those near another arc. Unlike one of boxes
// alone, it also tells apart long arcs that lie side by side, as in hatching or a spiral.
#pragma once

#include "geometry/curve/simple_arcs.h"
#include "geometry/math/box_tree.h"

// Arcs by their bounds. Lifted onto the paraboloid w = |xyz|^2, an arc is a rational curve of twice
// its degree, and a sphere is a plane.
typedef struct ArcBounds {
    size_t count, order; // of the arcs, and of each one's lifted controls
    Box *boxes;
    Vec4 *lifted;
    Vec3 *middles; // a point halfway along each
} ArcBounds;

// All is measured from `origin`.
MUST_CHECK bool arc_bounds_create(Context *ctx, const SimpleArcs *arcs, Vec3 origin,
                                  ArcBounds *bounds);

static inline Vec3 arc_bounds_chord(const ArcBounds *bounds, size_t arc) {
    const Vec4 *lifted = bounds->lifted + arc * bounds->order;
    return vec3_sub(lifted[bounds->order - 1].xyz, lifted[0].xyz);
}

typedef struct ArcNode ArcNode;

typedef struct ArcTree {
    const ArcBounds *arcs;
    uint32_t *order; // of the arcs; each node holds a stretch of it
    ARRAY(ArcNode) nodes;
} ArcTree;

MUST_CHECK bool arc_tree_build(Context *ctx, const ArcBounds *arcs, ArcTree *tree);

// Lists the tree's arcs that may come within `reach` of arc `index` of `others`, which have the
// same origin. The list is emptied first.
MUST_CHECK bool arc_tree_near(Context *ctx, const ArcTree *tree, const ArcBounds *others,
                              size_t index, double reach, IndexArray *near);
