#include "geometry/mesh/mesh.h"

#include <string.h>

#include "geometry/base/index_map.h"
#include "geometry/base/random.h"
#include "geometry/mesh/half_edge.h"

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

static bool match_points(Context *ctx, const Vec3 *points, size_t count, uint32_t *firsts) {
    IndexMap seen = {0};
    if (!index_map_reserve(ctx, &seen, count)) return false;
    for (uint32_t i = 0; i < count; i++) {
        // Different points with one hash move on to the next key.
        for (uint64_t key = hash_point(points[i]);; key++) {
            uint32_t *first = index_map_entry(ctx, &seen, key);
            if (!first) return false;
            if (*first == NO_INDEX) *first = i;
            firsts[i] = *first;
            if (*first == i || vec3_equal(points[*first], points[i])) break;
        }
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

// The map keeps each edge's uses in one direction less those in the other, on top of the NO_INDEX
// that every entry starts from.
static bool find_open_edges(Context *ctx, const Mesh *mesh, OpenEdges *open) {
    IndexMap balances = {0};
    const uint32_t *firsts = points_first_equal(ctx, mesh->positions, mesh->vertex_count);
    if (!firsts || !index_map_reserve(ctx, &balances, 3 * mesh->triangle_count / 2)) return false;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        uint32_t from = firsts[mesh->indices[i]];
        uint32_t to = firsts[mesh->indices[i % 3 == 2 ? i - 2 : i + 1]];
        if (from == to) continue;
        uint32_t *balance = index_map_entry(ctx, &balances, edge_key(from, to));
        if (!balance) return false;
        *balance = from < to ? *balance + 1 : *balance - 1;
    }
    for (size_t i = 0; i < balances.capacity; i++) {
        IndexMapSlot slot = balances.slots[i];
        if (!slot.used || slot.value == NO_INDEX || open->count++ > 0) continue;
        open->ends[0] = mesh->positions[slot.key >> 32];
        open->ends[1] = mesh->positions[slot.key & UINT32_MAX];
    }
    return true;
}

bool mesh_open_edges(Context *ctx, const Mesh *mesh, OpenEdges *open) {
    *open = (OpenEdges){0};
    SCRATCH(scratch, ctx);
    return find_open_edges(&scratch, mesh, open);
}
