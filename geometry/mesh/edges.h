// The edges of any indexed triangles, each with the half-edges that run along it.
#pragma once

#include "geometry/base/buckets.h"
#include "geometry/mesh/half_edge.h"

typedef struct MeshEdges {
    size_t count;
    Buckets uses; // the half-edges of each edge
} MeshEdges;

// In the order of their lower ends, then their higher ones. Edges from a vertex to itself are left
// out.
MUST_CHECK bool mesh_edges(Context *ctx, const uint32_t *indices, size_t triangle_count,
                           size_t vertex_count, MeshEdges *edges);

// 1 if the half-edge leads to a higher vertex, and otherwise -1.
static inline int half_edge_sense(const uint32_t *indices, uint32_t half_edge) {
    return indices[half_edge] < indices[half_edge_next(half_edge)] ? 1 : -1;
}
