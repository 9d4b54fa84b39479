// The Minkowski sum of solids, of which all but one are convex. The deflections of their meshes add
// up, so the round ones share what is allowed.
#include "geometry/mesh/minkowski.h"

#include "geometry/mesh/convex_hull.h"
#include "geometry/mesh/moments.h"
#include "geometry/solid/approximate.h"
#include "geometry/solid/construct/construct.h"
#include "geometry/solid/construct/operands.h"
#include "geometry/solid/construct/prisms.h"
#include "geometry/solid/construct/rounded.h"
#include "geometry/solid/kinds/kinds.h"

// An operand is convex if it falls short of its hull by no more than its facets may.
static bool test_convex(Context *ctx, const Solid *operand, bool *is_convex) {
    SCRATCH(scratch, ctx);
    Box box;
    Mesh mesh, hull;
    bool is_round = false;
    if (!solid_bounds(ctx, operand, &box)) return false;
    double deflection = APPROXIMATE_TOLERANCE * box_diagonal(box);
    if (!operand_find_round(ctx, operand, &is_round) ||
        !operand_mesh(&scratch, operand, deflection, &mesh) ||
        !mesh_convex_hull(&scratch, mesh.positions, mesh.vertex_count, &hull))
        return false;
    MeshMoments outer = mesh_moments(&hull);
    double depth = is_round ? deflection / ESTIMATE_MARGIN : repeat_distance(box);
    *is_convex = outer.volume - mesh_moments(&mesh).volume <= outer.area * depth;
    return true;
}

// The base is the operand that may not be convex. If only one is in doubt, it needs no test.
static bool find_base(Context *ctx, Solid *solid) {
    const Solid *items = solid->operands.items;
    uint32_t *base = &solid->operands.base;
    size_t doubtful = 0;
    for (size_t i = 0; i < solid->operands.count; i++)
        doubtful += !operand_is_convex(&items[i]);
    *base = NO_INDEX;
    for (uint32_t i = 0; i < solid->operands.count; i++) {
        bool is_convex = operand_is_convex(&items[i]);
        if (!is_convex && doubtful > 1 && !test_convex(ctx, &items[i], &is_convex))
            return FAIL_WITHIN(ctx, "/%u", i);
        if (is_convex) continue;
        if (*base != NO_INDEX)
            return FAIL(ctx, STATUS_INVALID,
                        "all but one child of a Minkowski sum must be convex, but neither child %u "
                        "nor child %u is; split one into convex parts, and unite their sums",
                        *base, i) ||
                   FAIL_WITHIN(ctx, "/%u", i);
        *base = i;
    }
    return true;
}

bool minkowski_complete(Context *ctx, Solid *solid) {
    Box *box = &solid->operands.box;
    for (size_t i = 0; i < solid->operands.count; i++) {
        Box part;
        bool is_round = false;
        if (!solid_bounds(ctx, &solid->operands.items[i], &part) ||
            !operand_find_round(ctx, &solid->operands.items[i], &is_round))
            return false;
        *box = (Box){vec3_add(box->min, part.min), vec3_add(box->max, part.max)};
        solid->operands.round_count += is_round;
    }
    solid->is_approximate = solid->operands.round_count > 0;
    return find_base(ctx, solid) && minkowski_find_exact_form(ctx, solid) &&
           minkowski_to_extrusion(ctx, solid);
}

// The convex operands are summed first, and the base is added to that.
static bool approximate(Context *ctx, const Solid *leaf, double deflection, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    const Solid *items = leaf->operands.items;
    size_t count = leaf->operands.count;
    size_t base = leaf->operands.base == NO_INDEX ? 0 : leaf->operands.base;
    deflection /= greater(leaf->operands.round_count, 1);
    if (count == 1) return operand_mesh(ctx, items, deflection, mesh);
    const Mesh *meshes = operand_meshes(&scratch, leaf, deflection);
    if (!meshes) return false;
    Mesh convex = {0};
    for (size_t i = 1; i < count; i++) {
        const Mesh *given = &meshes[(base + i) % count];
        Mesh next;
        if (!mesh_convex_hull(&scratch, given->positions, given->vertex_count, &next)) return false;
        Mesh before = convex;
        convex = next;
        if (i > 1 && !mesh_minkowski_sum(&scratch, &before, true, &next, &convex)) return false;
    }
    return mesh_minkowski_sum(ctx, &meshes[base], leaf->operands.base == NO_INDEX, &convex, mesh);
}

const LeafKind MINKOWSKI_KIND = {operands_bounds, node_operands, describe_approximation,
                                 .approximate = approximate};
