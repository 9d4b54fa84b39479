// Leaves and primitives are both counted depth first, so lists that are sorted stay so.
#include "geometry/solid/extract/primitives.h"

typedef struct Numbering {
    IndexArray of_leaves;
    uint32_t next;
} Numbering;

static bool number_leaves(Context *ctx, const Solid *solid, bool is_within_one,
                          Numbering *numbering) {
    bool is_leaf = solid_is_leaf(solid), is_one = is_leaf || solid->is_one_primitive;
    if (!context_poll(ctx) || (is_leaf && !ARRAY_PUSH(ctx, &numbering->of_leaves, numbering->next)))
        return false;
    for (size_t i = 0; !is_leaf && i < solid->children.count; i++)
        if (!number_leaves(ctx, &solid->children.items[i], is_within_one || is_one, numbering))
            return false;
    numbering->next += is_one && !is_within_one;
    return true;
}

bool solid_number_primitives(Context *ctx, const Solid *solid, IndexArray *of_leaves) {
    Numbering numbering = {0};
    if (!number_leaves(ctx, solid, false, &numbering)) return false;
    *of_leaves = numbering.of_leaves;
    return true;
}

bool mesh_name_primitives(Context *ctx, const Solid *solid, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    Numbering numbering = {0};
    if (!number_leaves(&scratch, solid, false, &numbering)) return false;
    size_t kept = 0;
    for (size_t i = 0; numbering.of_leaves.items && i < mesh->group_count; i++) {
        MeshGroup group = mesh->groups[i];
        group.primitive = numbering.of_leaves.items[group.primitive];
        if (kept > 0 && mesh->groups[kept - 1].primitive == group.primitive)
            mesh->groups[kept - 1].triangle_count += group.triangle_count;
        else
            mesh->groups[kept++] = group;
    }
    mesh->group_count = kept;
    return true;
}

bool edges_name_primitives(Context *ctx, const Solid *solid, SolidEdgeArray *edges) {
    SCRATCH(scratch, ctx);
    Numbering numbering = {0};
    if (!number_leaves(&scratch, solid, false, &numbering)) return false;
    for (size_t i = 0; numbering.of_leaves.items && i < edges->count; i++) {
        IndexArray *primitives = &edges->items[i].primitives;
        size_t kept = 0;
        for (size_t k = 0; k < primitives->count; k++) {
            uint32_t number = numbering.of_leaves.items[primitives->items[k]];
            if (kept == 0 || primitives->items[kept - 1] != number)
                primitives->items[kept++] = number;
        }
        primitives->count = kept;
    }
    return true;
}
