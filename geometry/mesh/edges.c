// Half-edges are sorted by counting on their lower ends, and then by their higher ones.
#include "geometry/mesh/edges.h"

#include "geometry/base/parallel.h"

#define VERTICES_PER_TASK 8192

typedef struct EdgeSort {
    const uint32_t *indices;
    Buckets by_vertex;
    bool *is_first; // for each half-edge in the buckets: no earlier one is on its edge
} EdgeSort;

static bool sort_at_vertices(Context *ctx, void *job, size_t begin, size_t end) {
    const EdgeSort *sort = job;
    const uint32_t *indices = sort->indices;
    SCRATCH(scratch, ctx);
    ARRAY(uint64_t) keys = {0};
    for (uint32_t vertex = (uint32_t)begin; vertex < end; vertex++) {
        uint32_t *uses = bucket_items(sort->by_vertex, vertex);
        uint32_t count = bucket_size(sort->by_vertex, vertex);
        bool *is_first = &sort->is_first[sort->by_vertex.starts[vertex]];
        if (!context_poll(ctx) || !ARRAY_RESERVE(&scratch, &keys, count)) return false;
        for (size_t i = 0; i < count; i++)
            keys.items[i] =
                index_pair(indices[uses[i]] ^ indices[half_edge_next(uses[i])] ^ vertex, uses[i]);
        sort_keys(keys.items, count);
        for (size_t i = 0; i < count; i++) {
            uses[i] = (uint32_t)keys.items[i];
            is_first[i] = i == 0 || keys.items[i] >> 32 != keys.items[i - 1] >> 32;
        }
    }
    return true;
}

static uint32_t lower_end(uint32_t a, uint32_t b) {
    uint32_t lower = a < b ? a : b;
    return a == b ? NO_INDEX : lower;
}

bool mesh_edges(Context *ctx, const uint32_t *indices, size_t triangle_count, size_t vertex_count,
                MeshEdges *edges) {
    uint32_t *starts = NEW(ctx, uint32_t, 3 * triangle_count + 1);
    uint32_t *lower_ends = starts; // not needed once they are sorted
    EdgeSort sort = {indices, .is_first = NEW(ctx, bool, 3 * triangle_count)};
    if (!starts || !sort.is_first) return false;
    for (size_t i = 0; i < 3 * triangle_count; i += 3) {
        lower_ends[i] = lower_end(indices[i], indices[i + 1]);
        lower_ends[i + 1] = lower_end(indices[i + 1], indices[i + 2]);
        lower_ends[i + 2] = lower_end(indices[i + 2], indices[i]);
    }
    if (!buckets_create(ctx, lower_ends, 3 * triangle_count, vertex_count, &sort.by_vertex) ||
        !parallel_ranges(ctx, vertex_count, VERTICES_PER_TASK, sort_at_vertices, &sort))
        return false;

    size_t count = 0;
    uint32_t end = sort.by_vertex.starts[vertex_count];
    for (uint32_t i = 0; i < end; i++) {
        starts[count] = i;
        count += sort.is_first[i];
    }
    starts[count] = end;
    *edges = (MeshEdges){count, {starts, sort.by_vertex.items}};
    return true;
}
