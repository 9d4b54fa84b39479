// Triangles that meet in pairs form patches, within which one triangle's side settles all others'.
// Each patch is then counted a whole number of times: once, the way that most of its area faced,
// unless another number balances the edges where it meets other patches better.
#include "geometry/mesh/orient.h"

#include <stdlib.h>

#include "geometry/mesh/edges.h"
#include "geometry/mesh/triangle.h"

#define MAX_SWEEPS 16 // each spreads a correction at least one patch further

typedef struct MeshPatch {
    uint32_t first, count; // in the list of members
    double area, vote;     // the vote is the area that faced its way, less the rest
    bool has_free_edge;
    int multiplicity;
} MeshPatch;

typedef struct Orienting {
    Mesh *mesh;
    int *nets; // of each triangle: its copies that faced its way, less the others
    MeshEdges edges;
    uint32_t *edge_of; // each half-edge
    int8_t *signs;     // of each triangle within its patch
    IndexArray members;
    ARRAY(MeshPatch) patches;
    int *balances, *steps; // of each edge: in the whole, and in the patch in hand
} Orienting;

static bool find_edges(Context *ctx, Orienting *job) {
    const Mesh *mesh = job->mesh;
    return mesh_edges(ctx, mesh->indices, mesh->triangle_count, mesh->vertex_count, &job->edges);
}

// Copies are found at the edge opposite their highest vertex.
static bool count_copies(Context *ctx, Orienting *job, bool *is_copy) {
    const uint32_t *indices = job->mesh->indices;
    ARRAY(uint64_t) keys = {0};
    for (size_t edge = 0; edge < job->edges.count; edge++) {
        keys.count = 0;
        for (size_t i = 0; i < bucket_size(job->edges.uses, edge); i++) {
            uint32_t use = bucket_items(job->edges.uses, edge)[i];
            uint32_t apex = indices[half_edge_previous(use)];
            if (apex > indices[use] && apex > indices[half_edge_next(use)] &&
                !ARRAY_PUSH(ctx, &keys, index_pair(apex, use)))
                return false;
        }
        sort_keys(keys.items, keys.count);
        for (size_t i = 0, first = 0; i < keys.count; i++) {
            if (keys.items[i] >> 32 != keys.items[first] >> 32) first = i;
            uint32_t use = (uint32_t)keys.items[i], original = (uint32_t)keys.items[first];
            job->nets[original / 3] += indices[use] == indices[original] ? 1 : -1;
            is_copy[use / 3] = i != first;
        }
        if (!context_poll(ctx)) return false;
    }
    return true;
}

static bool drop_copies(Context *ctx, Orienting *job) {
    Mesh *mesh = job->mesh;
    bool *is_copy = NEW_ZEROED(ctx, bool, mesh->triangle_count);
    job->nets = NEW_ZEROED(ctx, int, mesh->triangle_count);
    if (!is_copy || !job->nets || !find_edges(ctx, job) || !count_copies(ctx, job, is_copy))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        if (is_copy[i]) continue;
        for (size_t k = 0; k < 3; k++)
            mesh->indices[3 * kept + k] = mesh->indices[3 * i + k];
        job->nets[kept++] = job->nets[i];
    }
    mesh->triangle_count = kept;
    return find_edges(ctx, job);
}

// Adds the triangle's neighbours to the list of members.
static void spread_patch(Orienting *job, uint32_t triangle, MeshPatch *patch) {
    const uint32_t *indices = job->mesh->indices;
    for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++) {
        uint32_t count = bucket_size(job->edges.uses, job->edge_of[side]);
        patch->has_free_edge |= count == 1;
        if (count != 2) continue;
        const uint32_t *uses = bucket_items(job->edges.uses, job->edge_of[side]);
        uint32_t other = uses[uses[0] == side];
        if (job->signs[other / 3] != 0) continue;
        bool agrees = indices[other] != indices[side];
        job->signs[other / 3] = (int8_t)(agrees ? job->signs[triangle] : -job->signs[triangle]);
        job->members.items[job->members.count++] = other / 3;
    }
}

static bool add_patch(Context *ctx, Orienting *job, uint32_t seed) {
    const Mesh *mesh = job->mesh;
    MeshPatch patch = {(uint32_t)job->members.count};
    job->signs[seed] = 1;
    job->members.items[job->members.count++] = seed;
    for (; patch.first + patch.count < job->members.count; patch.count++) {
        uint32_t triangle = job->members.items[patch.first + patch.count];
        double area =
            vec3_length(triangle_cross(mesh->positions, &mesh->indices[3 * (size_t)triangle]));
        patch.area += area;
        patch.vote += area * job->signs[triangle] * job->nets[triangle];
        spread_patch(job, triangle, &patch);
        if (!context_poll(ctx)) return false;
    }
    return ARRAY_PUSH(ctx, &job->patches, patch);
}

static bool find_patches(Context *ctx, Orienting *job) {
    size_t count = job->mesh->triangle_count;
    job->edge_of = NEW(ctx, uint32_t, 3 * count);
    job->signs = NEW_ZEROED(ctx, int8_t, count);
    if (!job->edge_of || !job->signs || !ARRAY_RESERVE(ctx, &job->members, count)) return false;
    for (uint32_t edge = 0; edge < job->edges.count; edge++)
        for (size_t i = 0; i < bucket_size(job->edges.uses, edge); i++)
            job->edge_of[bucket_items(job->edges.uses, edge)[i]] = edge;
    for (uint32_t i = 0; i < count; i++)
        if (job->signs[i] == 0 && !add_patch(ctx, job, i)) return false;
    return true;
}

// Adds the patch's outline so many times to a number for each edge.
static void add_outline(const Orienting *job, const MeshPatch *patch, int times, int *sums) {
    for (size_t i = patch->first; i < patch->first + patch->count; i++) {
        uint32_t triangle = job->members.items[i];
        for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++)
            sums[job->edge_of[side]] +=
                times * job->signs[triangle] * half_edge_sense(job->mesh->indices, side);
    }
}

// The change in a patch's multiplicity that leaves the least sum of squared balances.
static int best_change(Orienting *job, const MeshPatch *patch) {
    double product = 0, squared = 0;
    add_outline(job, patch, 1, job->steps);
    for (size_t i = 3 * (size_t)patch->first; i < 3 * ((size_t)patch->first + patch->count); i++) {
        uint32_t edge = job->edge_of[3 * (size_t)job->members.items[i / 3] + i % 3];
        product += (double)job->steps[edge] * job->balances[edge];
        squared += square(job->steps[edge]);
        job->steps[edge] = 0;
    }
    return 2 * fabs(product) > squared ? (int)-round(product / squared) : 0;
}

static int by_area(const void *first, const void *second) {
    const MeshPatch *a = first, *b = second;
    return a->area != b->area ? compare_numbers(a->area, b->area)
                              : compare_numbers(a->first, b->first);
}

// Small patches give way first. One that has a hole would balance best by vanishing, and must not.
static bool balance_patches(Context *ctx, Orienting *job) {
    MeshPatch *first = job->patches.items, *end = first + job->patches.count;
    job->balances = NEW_ZEROED(ctx, int, job->edges.count);
    job->steps = NEW_ZEROED(ctx, int, job->edges.count);
    if (!job->balances || !job->steps) return false;
    qsort(first, job->patches.count, sizeof *first, by_area);
    for (MeshPatch *patch = first; patch < end; patch++) {
        patch->multiplicity = patch->vote < 0 ? -1 : 1;
        add_outline(job, patch, patch->multiplicity, job->balances);
    }
    bool has_changed = true;
    for (int sweep = 0; has_changed && sweep < MAX_SWEEPS; sweep++) {
        has_changed = false;
        for (MeshPatch *patch = first; patch < end; patch++) {
            int change = patch->has_free_edge && patch->area > 0 ? 0 : best_change(job, patch);
            if (!context_poll(ctx)) return false;
            if (change == 0) continue;
            patch->multiplicity += change;
            add_outline(job, patch, change, job->balances);
            has_changed = true;
        }
    }
    return true;
}

static bool write_patch(Context *ctx, const Orienting *job, const MeshPatch *patch,
                        IndexArray *indices) {
    for (size_t i = patch->first; i < patch->first + patch->count; i++) {
        uint32_t triangle = job->members.items[i];
        const uint32_t *corners = &job->mesh->indices[3 * (size_t)triangle];
        bool is_turned = job->signs[triangle] * patch->multiplicity < 0;
        for (int k = 0; k < 3 * abs(patch->multiplicity); k++)
            if (!ARRAY_PUSH(ctx, indices, corners[is_turned ? 2 - k % 3 : k % 3])) return false;
    }
    return context_poll(ctx);
}

bool mesh_orient(Context *ctx, Mesh *mesh) {
    if (mesh->triangle_count == 0) return true;
    SCRATCH(scratch, ctx);
    Orienting job = {mesh};
    IndexArray indices = {0};
    if (!drop_copies(&scratch, &job) || !find_patches(&scratch, &job) ||
        !balance_patches(&scratch, &job) || !ARRAY_RESERVE(ctx, &indices, 3 * mesh->triangle_count))
        return false;
    for (size_t i = 0; i < job.patches.count; i++)
        if (!write_patch(ctx, &job, &job.patches.items[i], &indices)) return false;
    mesh->indices = indices.items;
    mesh->triangle_count = indices.count / 3;
    return true;
}
