// The convex hull of solids and points. That of meshes within a deflection of the solids is within
// the same deflection of it.
#include "geometry/mesh/convex_hull.h"
#include "geometry/solid/construct/construct.h"
#include "geometry/solid/construct/operands.h"
#include "geometry/solid/construct/prisms.h"
#include "geometry/solid/construct/rounded.h"
#include "geometry/solid/implicit/from_solid.h"
#include "geometry/solid/kinds/kinds.h"

// A hull within a hull gives way to its own parts.
static bool add_parts(Context *ctx, const Solid *operand, SolidArray *parts) {
    Affine identity = affine_identity();
    SolidArray own = {0};
    if (!operand_add_parts(ctx, operand, &identity, &own)) return false;
    for (size_t i = 0; i < own.count; i++) {
        Solid part = own.items[i];
        if (part.kind == SOLID_HULL && part.operands.points.count == 0)
            part = (Solid){SOLID_UNION, part.transform,
                           .children = {part.operands.count, part.operands.items}};
        if (!operand_add_parts(ctx, &part, &identity, parts)) return false;
    }
    return true;
}

bool hull_complete(Context *ctx, Solid *solid) {
    SolidArray parts = {0};
    for (size_t i = 0; i < solid->operands.count; i++)
        if (!add_parts(ctx, &solid->operands.items[i], &parts) ||
            !operand_find_round(ctx, &solid->operands.items[i], &solid->is_approximate))
            return false;
    solid->operands.count = parts.count;
    solid->operands.items = parts.items;
    Box *box = &solid->operands.box;
    *box = points_box(&solid->operands.points);
    for (size_t i = 0; i < parts.count; i++) {
        Box part;
        if (!solid_bounds(ctx, &parts.items[i], &part)) return false;
        *box = box_union(*box, part);
    }
    return !solid->is_approximate ||
           (hull_find_exact_form(ctx, solid) && hull_to_extrusion(ctx, solid));
}

Box operands_bounds(const Solid *leaf, const Affine *map) {
    return affine_box(map, leaf->operands.box);
}

FormulaNode *node_operands(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    Affine map = builder->map;
    return leaf->operands.exact ? node_solid(builder, leaf->operands.exact, &map)
                                : node_approximation(builder, leaf, box);
}

static bool add_points(Context *ctx, Vec3Array *points, const Vec3 *more, size_t count) {
    if (!ARRAY_RESERVE(ctx, points, count)) return false;
    for (size_t i = 0; i < count; i++)
        points->items[points->count++] = more[i];
    return context_allow_points(ctx, (double)points->count);
}

static bool approximate(Context *ctx, const Solid *leaf, double deflection, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    size_t count = leaf->operands.count;
    const Mesh *meshes = operand_meshes(&scratch, leaf, deflection);
    Vec3Array points = {0};
    if (!meshes ||
        !add_points(&scratch, &points, leaf->operands.points.points, leaf->operands.points.count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!add_points(&scratch, &points, meshes[i].positions, meshes[i].vertex_count))
            return false;
    return mesh_convex_hull(ctx, points.items, points.count, mesh);
}

const LeafKind HULL_KIND = {operands_bounds, node_operands, describe_approximation,
                            .approximate = approximate, .is_convex = true};
