// Vertex and vertex-edge contraction along the open edges, after Borodin, Novotni and Klein,
// "Progressive gap closing for mesh repairing" (2002).
#include "geometry/mesh/cracks.h"

#include <string.h>

#include "geometry/math/box_tree.h"
#include "geometry/mesh/edges.h"

typedef struct Cracks {
    const Mesh *mesh;
    double width;
    MeshEdges edges;
    IndexArray open, vertices; // the edges on a crack, and their ends
    BoxTree tree;              // of those vertices
} Cracks;

// However the triangles are turned, a closed surface has an even number of them at each edge.
static bool is_open(const Cracks *cracks, size_t edge) {
    const uint32_t *uses = bucket_items(cracks->edges.uses, edge), *indices = cracks->mesh->indices;
    size_t count = bucket_size(cracks->edges.uses, edge);
    bool is_repeat =
        count == 2 && indices[half_edge_previous(uses[0])] == indices[half_edge_previous(uses[1])];
    return count % 2 || is_repeat;
}

static bool find_cracks(Context *ctx, const Mesh *mesh, double width, Cracks *cracks) {
    *cracks = (Cracks){mesh, width};
    bool *is_end = NEW_ZEROED(ctx, bool, mesh->vertex_count);
    if (!is_end ||
        !mesh_edges(ctx, mesh->indices, mesh->triangle_count, mesh->vertex_count, &cracks->edges))
        return false;
    for (uint32_t edge = 0; edge < cracks->edges.count; edge++) {
        if (!is_open(cracks, edge)) continue;
        uint32_t use = *bucket_items(cracks->edges.uses, edge);
        is_end[mesh->indices[use]] = is_end[mesh->indices[half_edge_next(use)]] = true;
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &cracks->open, edge)) return false;
    }
    ARRAY(Box) boxes = {0};
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        if (is_end[i] && (!ARRAY_PUSH(ctx, &cracks->vertices, i) ||
                          !ARRAY_PUSH(ctx, &boxes, box_around(mesh->positions[i], width))))
            return false;
    return box_tree_build(ctx, boxes.items, boxes.count, &cracks->tree);
}

bool mesh_merge_across_cracks(Context *ctx, double width, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    Cracks cracks;
    uint32_t *renamed = NEW(&scratch, uint32_t, mesh->vertex_count);
    if (!renamed || !find_cracks(&scratch, mesh, width, &cracks)) return false;
    memset(renamed, 0xff, mesh->vertex_count * sizeof *renamed);
    for (size_t i = 0; i < cracks.vertices.count; i++) {
        uint32_t vertex = cracks.vertices.items[i];
        if (renamed[vertex] != NO_INDEX) continue;
        Box point = {mesh->positions[vertex], mesh->positions[vertex]};
        for (uint32_t cursor = 0, item = 0; box_tree_next(&cracks.tree, point, &cursor, &item);) {
            uint32_t *name = &renamed[cracks.vertices.items[item]];
            if (*name == NO_INDEX) *name = vertex;
            if (!context_poll(ctx)) return false;
        }
    }
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        if (renamed[mesh->indices[i]] != NO_INDEX) mesh->indices[i] = renamed[mesh->indices[i]];
    return true;
}

// The vertices along one half-edge: a run of keys, each a share of the way and then a vertex.
typedef struct Junctions {
    uint32_t first, count;
    bool is_backward;
} Junctions;

typedef struct Splitting {
    Cracks cracks;
    ARRAY(uint64_t) keys;
    Junctions *of_half_edge;
    IndexArray indices; // of the result
} Splitting;

static bool find_junctions(Context *ctx, Splitting *splitting, uint32_t edge) {
    const Cracks *cracks = &splitting->cracks;
    const uint32_t *uses = bucket_items(cracks->edges.uses, edge), *indices = cracks->mesh->indices;
    const Vec3 *positions = cracks->mesh->positions;
    Vec3 from = positions[indices[*uses]], to = positions[indices[half_edge_next(*uses)]];
    uint32_t first = (uint32_t)splitting->keys.count;
    Box box = box_between(from, to);
    for (uint32_t cursor = 0, item = 0; box_tree_next(&cracks->tree, box, &cursor, &item);) {
        uint32_t vertex = cracks->vertices.items[item];
        double share = segment_nearest(from, to, positions[vertex]);
        if (!context_poll(ctx)) return false;
        if (share > 0 && share < 1 &&
            segment_distance(from, to, positions[vertex]) <= cracks->width &&
            !ARRAY_PUSH(ctx, &splitting->keys, index_pair((uint32_t)(share * UINT32_MAX), vertex)))
            return false;
    }
    uint32_t count = (uint32_t)splitting->keys.count - first;
    if (count > 0) sort_keys(&splitting->keys.items[first], count);
    for (size_t i = 0; i < bucket_size(cracks->edges.uses, edge); i++)
        splitting->of_half_edge[uses[i]] =
            (Junctions){first, count, indices[uses[i]] != indices[*uses]};
    return true;
}

// Junction i along a half-edge, or its end after the last.
static uint32_t junction_at(const Splitting *splitting, uint32_t half_edge, uint32_t i) {
    Junctions along = splitting->of_half_edge[half_edge];
    if (i == along.count) return splitting->cracks.mesh->indices[half_edge_next(half_edge)];
    return (uint32_t)
        splitting->keys.items[along.first + (along.is_backward ? along.count - 1 - i : i)];
}

// Cuts each side into a fan from the opposite corner. Of a fan, only the first and last triangles
// have another of the sides, and `holders` follows them.
static bool add_split_triangle(Context *ctx, Splitting *splitting, uint32_t triangle) {
    IndexArray *indices = &splitting->indices;
    uint32_t holders[3];
    for (uint32_t k = 0; k < 3; k++) {
        holders[k] = (uint32_t)indices->count;
        if (!ARRAY_PUSH(ctx, indices, splitting->cracks.mesh->indices[3 * triangle + k]))
            return false;
    }
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t side = 3 * triangle + k, count = splitting->of_half_edge[side].count;
        if (count == 0) continue;
        if (!ARRAY_RESERVE(ctx, indices, 3 * (size_t)count)) return false;
        uint32_t next = half_edge_next(holders[k]), *items = indices->items;
        uint32_t apex = items[half_edge_previous(holders[k])];
        items[next] = junction_at(splitting, side, 0);
        for (uint32_t i = 0; i < count; i++) {
            items[indices->count++] = junction_at(splitting, side, i);
            items[indices->count++] = junction_at(splitting, side, i + 1);
            items[indices->count++] = apex;
        }
        for (uint32_t later = k + 1; later < 3; later++)
            if (holders[later] == next) holders[later] = (uint32_t)indices->count - 2;
    }
    return context_poll(ctx);
}

bool mesh_split_at_junctions(Context *ctx, double width, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    Splitting splitting = {0};
    if (!find_cracks(&scratch, mesh, width, &splitting.cracks)) return false;
    if (splitting.cracks.open.count == 0) return true;
    splitting.of_half_edge = NEW_ZEROED(&scratch, Junctions, 3 * mesh->triangle_count);
    if (!splitting.of_half_edge) return false;
    for (size_t i = 0; i < splitting.cracks.open.count; i++)
        if (!find_junctions(&scratch, &splitting, splitting.cracks.open.items[i])) return false;

    if (splitting.keys.count == 0) return true;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        if (!add_split_triangle(ctx, &splitting, i)) return false;
    mesh->indices = splitting.indices.items;
    mesh->triangle_count = splitting.indices.count / 3;
    return true;
}
