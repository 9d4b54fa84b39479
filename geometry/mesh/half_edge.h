// Half-edges of triangles kept in a flat list. Half-edge h starts at corner h, in triangle h / 3.
#pragma once

#include "geometry/base/index_map.h"

static inline uint32_t half_edge_next(uint32_t edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline uint32_t half_edge_previous(uint32_t edge) {
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

// The same key for both directions of the edge between two vertices.
static inline uint64_t edge_key(uint32_t a, uint32_t b) {
    return a < b ? index_pair(a, b) : index_pair(b, a);
}
