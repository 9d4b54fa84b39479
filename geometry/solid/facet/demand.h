// Places where a leaf's facets must lie nearer to its surface than they do elsewhere.
#pragma once

#include "geometry/math/box_tree.h"

typedef struct Demand {
    Box box;
    double deflection;
} Demand;

typedef ARRAY(Demand) DemandArray;

// A zeroed one has no demands.
typedef struct DemandTree {
    const Demand *demands;
    BoxTree tree;
    double least; // of their deflections
} DemandTree;

MUST_CHECK bool demand_tree_build(Context *ctx, const DemandArray *demands, DemandTree *tree);

// Whether a facet in this box, with this deflection, must be divided.
bool demand_tree_forbids(const DemandTree *tree, Box box, double deflection);
