// A bounding hierarchy over a list of boxes, for finding the few that matter to a query.
#pragma once

#include "geometry/base/array.h"
#include "geometry/math/box.h"

// No tree is deeper, so a stack of this size serves any depth-first walk.
#define BOX_TREE_DEPTH 64

// Nodes are in depth-first order: an inner node's first child follows it.
typedef struct BoxNode {
    Box box;
    uint32_t item; // a leaf's index in the list of boxes; NO_INDEX for an inner node
    uint32_t end;  // the first node past this subtree
} BoxNode;

typedef struct BoxTree {
    BoxNode *nodes;
    size_t node_count;
} BoxTree;

// No box may be empty.
MUST_CHECK bool box_tree_build(Context *ctx, const Box *boxes, size_t count, BoxTree *tree);

// A tree built at little cost, for a list in which boxes near each other are near in space too.
MUST_CHECK bool box_tree_from_order(Context *ctx, const Box *boxes, size_t count, BoxTree *tree);

// Steps through the items whose boxes overlap `box`; `cursor` starts at 0:
//     for (uint32_t cursor = 0, item; box_tree_next(&tree, box, &cursor, &item);) ...
static inline bool box_tree_next(const BoxTree *tree, Box box, uint32_t *cursor, uint32_t *item) {
    while (*cursor < tree->node_count) {
        const BoxNode *node = &tree->nodes[*cursor];
        bool overlaps = box_overlaps(node->box, box);
        *cursor = overlaps ? *cursor + 1 : node->end;
        if (overlaps && node->item != NO_INDEX) {
            *item = node->item;
            return true;
        }
    }
    return false;
}

// Lowers `*best` if the item comes nearer to the query than that.
typedef bool NearestVisitor(Context *ctx, void *query, uint32_t item, double *best);

// Visits the items whose boxes lie within `*best` of the point, nearer subtrees first.
MUST_CHECK bool box_tree_nearest(Context *ctx, const BoxTree *tree, Vec3 point,
                                 NearestVisitor *visit, void *query, double *best);
