// Half-edges are sorted by counting on their lower ends, and then by their higher ones.
#include "geometry/mesh/edges.h"

// Sorts the half-edges whose lower end is `vertex`, and appends where each of their edges starts.
static bool add_edges_at(Context *ctx, const uint32_t *indices, Buckets by_vertex, uint32_t vertex,
                         uint64_t *keys, MeshEdges *edges) {
    uint32_t *uses = bucket_items(by_vertex, vertex), count = bucket_size(by_vertex, vertex);
    for (size_t i = 0; i < count; i++)
        keys[i] = index_pair(indices[uses[i]] ^ indices[half_edge_next(uses[i])] ^ vertex, uses[i]);
    sort_keys(keys, count);
    for (uint32_t i = 0; i < count; i++) {
        uses[i] = (uint32_t)keys[i];
        if (i == 0 || keys[i] >> 32 != keys[i - 1] >> 32)
            edges->uses.starts[edges->count++] = by_vertex.starts[vertex] + i;
    }
    return context_poll(ctx);
}

bool mesh_edges(Context *ctx, const uint32_t *indices, size_t triangle_count, size_t vertex_count,
                MeshEdges *edges) {
    uint32_t *starts = NEW(ctx, uint32_t, 3 * triangle_count + 1);
    uint32_t *lower_ends = starts; // not needed once they are sorted
    if (!starts) return false;
    for (uint32_t i = 0; i < 3 * triangle_count; i++) {
        uint32_t from = indices[i], to = indices[half_edge_next(i)];
        lower_ends[i] = from == to ? NO_INDEX : from < to ? from : to;
    }
    Buckets by_vertex;
    if (!buckets_create(ctx, lower_ends, 3 * triangle_count, vertex_count, &by_vertex))
        return false;

    ARRAY(uint64_t) keys = {0};
    *edges = (MeshEdges){0, {starts, by_vertex.items}};
    for (uint32_t vertex = 0; vertex < vertex_count; vertex++)
        if (!ARRAY_RESERVE(ctx, &keys, bucket_size(by_vertex, vertex)) ||
            !add_edges_at(ctx, indices, by_vertex, vertex, keys.items, edges))
            return false;
    starts[edges->count] = by_vertex.starts[vertex_count];
    return true;
}
