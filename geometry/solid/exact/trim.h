// Trims the surface of one of a solid's faces by its edges.
#pragma once

#include "geometry/brep/project/project.h"
#include "geometry/solid/exact/edges.h"

// A face of the graph.
typedef struct BoundedFace {
    MeshFace mesh_face; // with the extent of all that were joined to it
    const uint32_t *halves;
    size_t half_count;
    uint32_t seam_edge; // as a WiredFace's
} BoundedFace;

// The gap is the widest that may lie between it and a neighbour.
MUST_CHECK bool graph_trim_face(Context *ctx, const BoundaryGraph *graph, const EdgeParts *parts,
                                const BoundedFace *face, ProjectedFace *trimmed);
