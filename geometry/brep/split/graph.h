// A face's borders and section edges as one graph in its parameters.
#pragma once

#include "geometry/brep/split/section_edge.h"

// Lines meet only at their ends, which are then bit-identical.
typedef struct GraphEdge {
    Border border;
    uint32_t source; // the face's border that it is part of, or NO_INDEX inside the face
    Interval range;  // of that border
    bool is_cut;     // a section edge, or a border along which one runs
} GraphEdge;

typedef ARRAY(GraphEdge) PlanarGraph;

// `side` says which of the two faces the face is. Moving a section edge's ends onto borders, and
// onto each other, adds to its gap.
MUST_CHECK bool split_graph_create(Context *ctx, const SplitFace *face, size_t side,
                                   SectionEdges *section_edges, PlanarGraph *graph);
