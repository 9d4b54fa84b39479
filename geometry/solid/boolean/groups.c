// A leaf is crowded if some point of it lies in the own boxes of many of its siblings.
#include "geometry/solid/boolean/groups.h"

#include "geometry/base/buckets.h"

#define MAX_GROUP_DEPTH 12 // bounds the recursion

// Leaves are sampled at their middles, and this share of their size from there toward each corner.
#define SAMPLE_OFFSET 0.3

typedef struct Siblings {
    const Model *model;
    const BodyArray *bodies;
    const uint32_t *members;
    size_t count;
    BoxTree tree;
} Siblings;

static const Leaf *sibling(const Siblings *siblings, size_t index) {
    return &siblings->model->leaves.items[siblings->bodies->items[siblings->members[index]].leaf];
}

static bool is_deep(const Siblings *siblings, Vec3 point) {
    size_t depth = 0;
    for (uint32_t cursor = 0, item;
         depth < MAX_GROUP_DEPTH &&
         box_tree_next(&siblings->tree, (Box){point, point}, &cursor, &item);) {
        const Leaf *leaf = sibling(siblings, item);
        depth += box_distance(leaf->own_box, affine_point(&leaf->frame.to_local, point)) == 0;
    }
    return depth == MAX_GROUP_DEPTH;
}

static bool has_many_neighbors(const Siblings *siblings, Box box) {
    size_t count = 0;
    for (uint32_t cursor = 0, item;
         count < MAX_GROUP_DEPTH && box_tree_next(&siblings->tree, box, &cursor, &item);)
        count++;
    return count == MAX_GROUP_DEPTH;
}

static bool is_crowded(const Siblings *siblings, const Leaf *leaf) {
    if (!has_many_neighbors(siblings, leaf->box)) return false;
    Vec3 middle = box_center(leaf->own_box),
         step = vec3_scale(box_size(leaf->own_box), SAMPLE_OFFSET);
    for (unsigned i = 0; i < 8; i++) {
        Vec3 offset = {i & 1 ? step.x : -step.x, i & 2 ? step.y : -step.y,
                       i & 4 ? step.z : -step.z};
        if (is_deep(siblings, affine_point(&leaf->frame.to_world, vec3_add(middle, offset))))
            return true;
    }
    return is_deep(siblings, affine_point(&leaf->frame.to_world, middle));
}

static bool gather_group(Context *ctx, Siblings *siblings, bool *is_taken, BodyGroupArray *groups) {
    Box *boxes = NEW(ctx, Box, siblings->count);
    if (!boxes) return false;
    for (size_t i = 0; i < siblings->count; i++)
        boxes[i] = sibling(siblings, i)->box;
    if (!box_tree_build(ctx, boxes, siblings->count, &siblings->tree)) return false;
    const Gate *gates = siblings->model->gates.items, *gate = &gates[sibling(siblings, 0)->gate];
    BodyGroup group = {.needs_all = gate->weight > 0 && gates[gate->parent].threshold > 1};
    for (size_t i = 0; i < siblings->count; i++) {
        uint32_t member = siblings->members[i];
        is_taken[member] = is_crowded(siblings, sibling(siblings, i));
        if (!context_poll(ctx) ||
            (is_taken[member] && !ARRAY_PUSH(ctx, &group.bodies, siblings->bodies->items[member])))
            return false;
    }
    return group.bodies.count == 0 || ARRAY_PUSH(ctx, groups, group);
}

// The same for leaves that feed one gate with one weight. NO_INDEX for a leaf of several bodies.
static uint32_t operand_key(const Model *model, const BodyArray *bodies, size_t index) {
    uint32_t leaf = bodies->items[index].leaf;
    if ((index > 0 && bodies->items[index - 1].leaf == leaf) ||
        (index + 1 < bodies->count && bodies->items[index + 1].leaf == leaf))
        return NO_INDEX;
    Gate gate = model->gates.items[model->leaves.items[leaf].gate];
    return 2 * gate.parent + (gate.weight > 0);
}

bool find_groups(Context *ctx, const Model *model, BodyArray *bodies, BodyGroupArray *groups) {
    if (bodies->count < MAX_GROUP_DEPTH) return true;
    size_t key_count = 2 * model->gates.count, kept = 0;
    uint32_t *keys = NEW(ctx, uint32_t, bodies->count);
    bool *is_taken = NEW_ZEROED(ctx, bool, bodies->count);
    Buckets operands;
    if (!keys || !is_taken) return false;
    for (size_t i = 0; i < bodies->count; i++)
        keys[i] = operand_key(model, bodies, i);
    if (!buckets_create(ctx, keys, bodies->count, key_count, &operands)) return false;
    for (size_t key = 0; key < key_count; key++) {
        Siblings siblings = {model, bodies, bucket_items(operands, key),
                             bucket_size(operands, key)};
        if (siblings.count >= MAX_GROUP_DEPTH && !gather_group(ctx, &siblings, is_taken, groups))
            return false;
    }
    for (size_t i = 0; i < bodies->count; i++)
        if (!is_taken[i]) bodies->items[kept++] = bodies->items[i];
    bodies->count = kept;
    return true;
}
