// Simultaneous descent of two hierarchies, as in Ericson, "Real-time collision detection" (2005).
#include "geometry/math/box_pairs.h"

// Up to this many boxes, testing every pair is quicker than building a tree.
#define FEW_BOXES 48

typedef struct NodePair {
    uint32_t first, second;
} NodePair;

static double girth(const BoxNode *node) {
    Vec3 size = vec3_sub(node->box.max, node->box.min);
    return size.x + size.y + size.z;
}

typedef struct Descent {
    const BoxNode *first, *second;
    PairVisitor *visit;
    void *job;
} Descent;

static bool descend(Context *ctx, const Descent *descent, NodePair roots) {
    NodePair stack[2 * BOX_TREE_DEPTH];
    stack[0] = roots;
    for (size_t depth = 1; depth > 0;) {
        NodePair pair = stack[--depth];
        const BoxNode *a = &descent->first[pair.first], *b = &descent->second[pair.second];
        if (!box_overlaps(a->box, b->box)) continue;
        if (a->item != NO_INDEX && b->item != NO_INDEX) {
            if (!context_poll(ctx) || !descent->visit(ctx, descent->job, a->item, b->item))
                return false;
        } else if (b->item != NO_INDEX || (a->item == NO_INDEX && girth(a) >= girth(b))) {
            stack[depth++] = (NodePair){a[1].end, pair.second};
            stack[depth++] = (NodePair){pair.first + 1, pair.second};
        } else {
            stack[depth++] = (NodePair){pair.first, b[1].end};
            stack[depth++] = (NodePair){pair.first, pair.second + 1};
        }
    }
    return true;
}

bool box_tree_pairs(Context *ctx, const BoxTree *first, const BoxTree *second, PairVisitor *visit,
                    void *job) {
    Descent descent = {first->nodes, second->nodes, visit, job};
    return !first->node_count || !second->node_count || descend(ctx, &descent, (NodePair){0, 0});
}

static bool visit_in_order(Context *ctx, void *job, uint32_t a, uint32_t b) {
    const Descent *caller = job;
    return caller->visit(ctx, caller->job, a < b ? a : b, a < b ? b : a);
}

// Every pair lies under the two children of exactly one node.
static bool visit_within(Context *ctx, const BoxTree *tree, PairVisitor *visit, void *job) {
    Descent caller = {.visit = visit, .job = job};
    Descent descent = {tree->nodes, tree->nodes, visit_in_order, &caller};
    for (uint32_t i = 0; i < tree->node_count; i++)
        if (tree->nodes[i].item == NO_INDEX &&
            !descend(ctx, &descent, (NodePair){i + 1, tree->nodes[i + 1].end}))
            return false;
    return true;
}

bool box_pairs(Context *ctx, const Box *boxes, size_t count, PairVisitor *visit, void *job) {
    if (count <= FEW_BOXES) {
        for (uint32_t i = 0; i < count; i++)
            for (uint32_t j = i + 1; j < count; j++)
                if (box_overlaps(boxes[i], boxes[j]) && !visit(ctx, job, i, j)) return false;
        return context_poll(ctx);
    }
    SCRATCH(scratch, ctx);
    BoxTree tree;
    return box_tree_build(&scratch, boxes, count, &tree) && visit_within(ctx, &tree, visit, job);
}
