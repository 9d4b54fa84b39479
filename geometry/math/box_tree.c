// Built from the top down, by splitting at the median centre on the widest axis.
#include "geometry/math/box_tree.h"

#include "geometry/base/pace.h"

typedef struct Entry {
    double center[3];
    uint32_t item;
} Entry;

static int widest_axis(const Entry *entries, size_t count) {
    Box spread = box_empty();
    for (size_t i = 0; i < count; i++) {
        const double *center = entries[i].center;
        spread = box_include(spread, (Vec3){center[0], center[1], center[2]});
    }
    Vec3 size = box_size(spread);
    return size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
}

// Hoare's selection: afterwards no entry before `middle` lies beyond one from `middle` on.
static void partition(Entry *entries, ptrdiff_t count, ptrdiff_t middle, int axis) {
    ptrdiff_t low = 0, high = count - 1;
    while (low < high) {
        double pivot = entries[middle].center[axis];
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (entries[i].center[axis] < pivot)
                i++;
            while (entries[j].center[axis] > pivot)
                j--;
            if (i > j) break;
            Entry swapped = entries[i];
            entries[i++] = entries[j];
            entries[j--] = swapped;
        }
        if (j < middle) low = i;
        if (middle < i) high = j;
    }
}

// Takes the boxes from `first` on: in the order that `entries` are put in, or without any in their
// own.
static bool add_subtree(Context *ctx, BoxTree *tree, const Box *boxes, Entry *entries, size_t first,
                        size_t count) {
    BoxNode *node = &tree->nodes[tree->node_count++];
    if (count == 1) {
        uint32_t item = entries ? entries[first].item : (uint32_t)first;
        *node = (BoxNode){boxes[item], item, (uint32_t)tree->node_count};
        return true;
    }
    size_t half = count / 2;
    if (entries)
        partition(entries + first, (ptrdiff_t)count, (ptrdiff_t)half,
                  widest_axis(entries + first, count));
    if (!(count < STEPS_PER_CHECK ? context_poll(ctx) : context_check_time(ctx)) ||
        !add_subtree(ctx, tree, boxes, entries, first, half) ||
        !add_subtree(ctx, tree, boxes, entries, first + half, count - half))
        return false;
    const BoxNode *second = &tree->nodes[node[1].end];
    *node = (BoxNode){box_union(node[1].box, second->box), NO_INDEX, (uint32_t)tree->node_count};
    return true;
}

bool box_tree_from_order(Context *ctx, const Box *boxes, size_t count, BoxTree *tree) {
    *tree = (BoxTree){.nodes = NEW(ctx, BoxNode, 2 * count)};
    return tree->nodes && (count == 0 || add_subtree(ctx, tree, boxes, NULL, 0, count));
}

bool box_tree_build(Context *ctx, const Box *boxes, size_t count, BoxTree *tree) {
    *tree = (BoxTree){.nodes = NEW(ctx, BoxNode, 2 * count)};
    if (!tree->nodes) return false;
    if (count == 0) return true;

    SCRATCH(scratch, ctx);
    Entry *entries = NEW(&scratch, Entry, count);
    for (uint32_t i = 0; entries && i < count; i++) {
        Vec3 center = box_center(boxes[i]);
        entries[i] = (Entry){{center.x, center.y, center.z}, i};
    }
    return entries && add_subtree(ctx, tree, boxes, entries, 0, count);
}

bool box_tree_nearest(Context *ctx, const BoxTree *tree, Vec3 point, NearestVisitor *visit,
                      void *query, double *best) {
    uint32_t stack[BOX_TREE_DEPTH] = {0};
    size_t depth = tree->node_count ? 1 : 0;
    while (depth > 0) {
        uint32_t index = stack[--depth];
        const BoxNode *node = &tree->nodes[index];
        if (box_distance(node->box, point) > *best) continue;
        if (node->item != NO_INDEX) {
            if (!context_poll(ctx) || !visit(ctx, query, node->item, best)) return false;
            continue;
        }
        uint32_t first = index + 1, second = tree->nodes[first].end;
        bool first_is_nearer = box_distance(tree->nodes[first].box, point) <=
                               box_distance(tree->nodes[second].box, point);
        stack[depth++] = first_is_nearer ? second : first;
        stack[depth++] = first_is_nearer ? first : second;
    }
    return true;
}
