#include "geometry/mesh/mesh.h"

#include <string.h>

#include "geometry/base/pace.h"
#include "geometry/base/random.h"
#include "geometry/mesh/edges.h"

#define LOOKAHEAD 16 // points, which hide the wait for a slot that is not in the cache

static uint64_t hash_point(Vec3 point) {
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        double coordinate = vec3_at(point, axis) + 0.0; // makes -0 into 0
        uint64_t bits = 0;
        memcpy(&bits, &coordinate, sizeof bits);
        hash = hash_bits(hash + bits);
    }
    return hash;
}

// Open addressing, in a table of indices alone: a file's millions of corners make it large.
static bool match_points(Context *ctx, const Vec3 *points, size_t count, uint32_t *firsts) {
    size_t capacity = 1;
    while (capacity <= count + count / 4)
        capacity *= 2;
    uint32_t *slots = NEW(ctx, uint32_t, capacity);
    if (!slots) return false;
    memset(slots, 0xff, capacity * sizeof *slots);
    for (uint32_t i = 0; i < count; i++)
        firsts[i] = (uint32_t)(hash_point(points[i]) & (capacity - 1));
    for (uint32_t i = 0; i < count; i++) {
        size_t slot = firsts[i];
        if (i + LOOKAHEAD < count) __builtin_prefetch(&slots[firsts[i + LOOKAHEAD]]);
        while (slots[slot] != NO_INDEX && !vec3_equal(points[slots[slot]], points[i]))
            slot = (slot + 1) & (capacity - 1);
        if (slots[slot] == NO_INDEX) slots[slot] = i;
        firsts[i] = slots[slot];
        if (!context_pace(ctx, i)) return false;
    }
    return true;
}

uint32_t *points_first_equal(Context *ctx, const Vec3 *points, size_t count) {
    uint32_t *firsts = NEW(ctx, uint32_t, count);
    SCRATCH(scratch, ctx);
    bool ok = firsts && match_points(&scratch, points, count, firsts);
    return ok ? firsts : NULL;
}

bool mesh_weld(Context *ctx, Mesh *mesh) {
    uint32_t *renamed = points_first_equal(ctx, mesh->positions, mesh->vertex_count), kept = 0;
    if (!renamed) return false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        bool is_first = renamed[i] == i;
        if (is_first) mesh->positions[kept] = mesh->positions[i];
        renamed[i] = is_first ? kept++ : renamed[renamed[i]];
    }
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        mesh->indices[i] = renamed[mesh->indices[i]];
    mesh->vertex_count = kept;
    mesh->normals = NULL;
    mesh->uvs = NULL;
    return true;
}

bool mesh_unbalanced_edges(Context *ctx, const Mesh *mesh, OpenEdges *open) {
    SCRATCH(scratch, ctx);
    MeshEdges edges;
    *open = (OpenEdges){0};
    if (!mesh_edges(&scratch, mesh->indices, mesh->triangle_count, mesh->vertex_count, &edges))
        return false;
    for (size_t i = 0; i < edges.count; i++) {
        const uint32_t *uses = bucket_items(edges.uses, i);
        int balance = 0;
        for (size_t k = 0; k < bucket_size(edges.uses, i); k++)
            balance += half_edge_sense(mesh->indices, uses[k]);
        if (balance == 0 || open->count++ > 0) continue;
        open->ends[0] = mesh->positions[mesh->indices[*uses]];
        open->ends[1] = mesh->positions[mesh->indices[half_edge_next(*uses)]];
    }
    return context_check_time(ctx);
}

bool mesh_open_edges(Context *ctx, const Mesh *mesh, OpenEdges *open) {
    SCRATCH(scratch, ctx);
    const uint32_t *firsts = points_first_equal(&scratch, mesh->positions, mesh->vertex_count);
    Mesh welded = *mesh;
    welded.indices = NEW(&scratch, uint32_t, 3 * mesh->triangle_count);
    if (!firsts || !welded.indices) return false;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        welded.indices[i] = firsts[mesh->indices[i]];
    return mesh_unbalanced_edges(ctx, &welded, open);
}
