// The edges of a solid as curves.
#pragma once

#include "geometry/brep/sew/edge_shape.h"
#include "geometry/solid/exact/graph.h"

// The smooth parts of one of the graph's edges, in its direction.
typedef struct EdgeParts {
    ARRAY(EdgeShape) shapes;
    double accuracy;       // that they and their trims aim at
    uint32_t first_number; // of the first part, among those of all edges
} EdgeParts;

// Sets the parts of each edge, and counts them all.
MUST_CHECK bool graph_shape_edges(Context *ctx, const BoundaryGraph *graph, EdgeParts *parts,
                                  size_t *count);
