// The winding number of a closed mesh, as the signed count of its crossings with a ray along +z.
#pragma once

#include "geometry/math/box_tree.h"

// How often the ray from the point leaves through an item of the tree, less how often it enters.
typedef int RayCrossings(const void *query, uint32_t item);

static inline int winding_number(const BoxTree *tree, Vec3 point, RayCrossings *crossings,
                                 const void *query) {
    Box ray = {point, {point.x, point.y, INFINITY}};
    int winding = 0;
    for (uint32_t cursor = 0, item = 0; box_tree_next(tree, ray, &cursor, &item);)
        winding += crossings(query, item);
    return winding;
}
