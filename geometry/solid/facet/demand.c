// Demands are looked up in a tree of their boxes.
#include "geometry/solid/facet/demand.h"

bool demand_tree_build(Context *ctx, const DemandArray *demands, DemandTree *tree) {
    *tree = (DemandTree){demands->items, .least = INFINITY};
    if (demands->count == 0) return true;
    Box *boxes = NEW(ctx, Box, demands->count);
    if (!boxes) return false;
    for (size_t i = 0; i < demands->count; i++) {
        boxes[i] = demands->items[i].box;
        tree->least = lesser(tree->least, demands->items[i].deflection);
    }
    return box_tree_build(ctx, boxes, demands->count, &tree->tree);
}

bool demand_tree_forbids(const DemandTree *tree, Box box, double deflection) {
    if (deflection <= tree->least) return false;
    for (uint32_t cursor = 0, item; box_tree_next(&tree->tree, box, &cursor, &item);)
        if (deflection > tree->demands[item].deflection) return true;
    return false;
}
