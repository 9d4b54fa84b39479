// The order of an arrangement's edges round its nodes, and the faces that follow from it.
//
// Half-edge 2 i runs along edge i, and 2 i + 1 against it. Only those of leaders take part.
#pragma once

#include "geometry/planar/arrangement.h"

// A connected part of the graph.
typedef struct Component {
    uint32_t node;  // its rightmost, which names it
    uint32_t outer; // a half-edge that has the outside on its left
} Component;

typedef struct Embedding {
    uint32_t *clockwise; // for each half-edge, the next one that leaves the same node
    uint32_t *faces;     // for each half-edge, the first one of the face on its left
    uint32_t *rightmost; // for each node, that of its component
    ARRAY(Component) components;
} Embedding;

MUST_CHECK bool arrangement_embed(Context *ctx, const Arrangement *arrangement,
                                  Embedding *embedding);

static inline uint32_t half_edge_node(const Arrangement *arrangement, uint32_t half_edge) {
    return arrangement->edges.items[half_edge / 2].nodes[half_edge % 2];
}

// The next half-edge round the face on the left.
static inline uint32_t embedding_next(const Embedding *embedding, uint32_t half_edge) {
    return embedding->clockwise[half_edge ^ 1];
}
