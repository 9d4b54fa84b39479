// Boxes: three layers between planes, and six quadrilaterals.
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    return affine_box(map,
                      (Box){vec3_scale(leaf->box.size, -0.5), vec3_scale(leaf->box.size, 0.5)});
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    FormulaNode *all = node_operator(builder, TERM_ALL);
    for (int axis = 0; axis < 3; axis++)
        all = node_layer(builder, all, axis, vec3_at(leaf->box.size, axis), box);
    return all;
}

static bool describe(Context *ctx, Leaf *leaf) {
    for (int axis = 0; axis < 3; axis++)
        leaf->has_flat_ends[axis] = true;
    return context_ok(ctx);
}

static bool facet(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    (void)model;
    // Bits 0, 1 and 2 of a corner's number say if it is on the far side in x, y and z.
    static const uint32_t FACES[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                         {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    static const Vec3 NORMALS[6] = {{-1, 0, 0}, {1, 0, 0},  {0, -1, 0},
                                    {0, 1, 0},  {0, 0, -1}, {0, 0, 1}};
    Vec3 half = vec3_scale(leaf->solid->box.size, 0.5), corners[8];
    for (unsigned i = 0; i < 8; i++) {
        corners[i] =
            (Vec3){i & 1 ? half.x : -half.x, i & 2 ? half.y : -half.y, i & 4 ? half.z : -half.z};
        if (!ARRAY_PUSH(ctx, &body->points, affine_point(&leaf->frame.to_world, corners[i])))
            return false;
    }
    body->run = 2;
    body->is_ordered = true;
    for (int i = 0; i < 6; i++)
        if (!body_add_plane(ctx, body, leaf, corners[FACES[i][0]], NORMALS[i]) ||
            !body_add_quad(ctx, body, FACES[i]))
            return false;
    return true;
}

const LeafKind BOX_KIND = {bounds, formula, describe, facet, .is_convex = true};
