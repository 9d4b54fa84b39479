// A radix sort of the centres along a Hilbert curve, whose index is found as in Skilling,
// "Programming the Hilbert curve" (2004).
#include "geometry/mesh/spatial_order.h"

#include "geometry/base/buckets.h"
#include "geometry/base/parallel.h"
#include "geometry/curve/construct.h"
#include "geometry/mesh/triangle.h"

#define AXIS_BITS 10  // three times as many fit an index
#define DIGIT_BITS 10 // of the sort: few passes, against buckets that stay in the cache
#define TRIANGLES_PER_TASK 16384

static uint32_t hilbert_index(uint32_t x, uint32_t y, uint32_t z) {
    uint32_t cell[] = {x, y, z}, gray = 0;
    for (int bit = AXIS_BITS - 1; bit >= 0; bit--) {
        uint32_t lower = (1U << bit) - 1;
#pragma GCC unroll 3 // which keeps the cell in registers
        for (int axis = 0; axis < 3; axis++) {
            uint32_t digit = cell[axis] >> bit & 1;
            uint32_t exchanged = (cell[0] ^ cell[axis]) & lower & (digit - 1);
            cell[0] ^= exchanged | (lower & -digit);
            cell[axis] ^= exchanged;
            gray = gray << 1 | digit;
        }
    }
    for (int shift = 1; shift < 3 * AXIS_BITS; shift *= 2)
        gray ^= gray >> shift;
    return gray;
}

typedef struct Indexing {
    const Mesh *mesh;
    Vec3 origin;
    double scale;
    uint32_t *keys;
} Indexing;

static bool index_triangles(Context *ctx, void *job, size_t begin, size_t end) {
    const Indexing *indexing = job;
    for (size_t i = begin; i < end; i++) {
        Vec3 center = triangle_center(indexing->mesh->positions, &indexing->mesh->indices[3 * i]);
        Vec3 offset = vec3_scale(vec3_sub(center, indexing->origin), indexing->scale);
        uint32_t cell[3];
        for (int axis = 0; axis < 3; axis++)
            cell[axis] = (uint32_t)clamp(vec3_at(offset, axis), 0, (1 << AXIS_BITS) - 1);
        indexing->keys[i] = hilbert_index(cell[0], cell[1], cell[2]);
    }
    return context_check_time(ctx);
}

// A stable sort of the items by one digit of their keys.
static bool sort_by_digit(Context *ctx, const uint32_t *keys, uint32_t *items, size_t count,
                          int shift) {
    SCRATCH(scratch, ctx);
    uint32_t *digits = NEW(&scratch, uint32_t, count);
    Buckets sorted;
    if (!digits) return false;
    for (size_t i = 0; i < count; i++)
        digits[i] = keys[items[i]] >> shift & ((1U << DIGIT_BITS) - 1);
    if (!buckets_create(&scratch, digits, count, 1U << DIGIT_BITS, &sorted)) return false;
    for (size_t i = 0; i < count; i++)
        digits[i] = items[sorted.items[i]];
    for (size_t i = 0; i < count; i++)
        items[i] = digits[i];
    return true;
}

uint32_t *mesh_spatial_order(Context *ctx, const Mesh *mesh) {
    SCRATCH(scratch, ctx);
    size_t count = mesh->triangle_count;
    Box box = points_box(&(PointList){3, mesh->vertex_count, mesh->positions});
    double size = greater(vec3_magnitude(box_size(box)), 1 / MAX_MAGNITUDE);
    Indexing indexing = {mesh, box.min, (1 << AXIS_BITS) / size, NEW(&scratch, uint32_t, count)};
    uint32_t *order = NEW(ctx, uint32_t, count);
    if (!indexing.keys || !order ||
        !parallel_ranges(&scratch, count, TRIANGLES_PER_TASK, index_triangles, &indexing))
        return NULL;
    for (uint32_t i = 0; i < count; i++)
        order[i] = i;
    for (int shift = 0; shift < 3 * AXIS_BITS; shift += DIGIT_BITS)
        if (!sort_by_digit(ctx, indexing.keys, order, count, shift)) return NULL;
    return order;
}
