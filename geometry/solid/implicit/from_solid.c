// Nested operations of one kind are flattened, so that a chain of them prunes like a single one.
#include "geometry/solid/implicit/from_solid.h"

#include "geometry/math/tolerance.h"
#include "geometry/solid/approximate.h"
#include "geometry/solid/implicit/coincide.h"

// A leaf far larger than the solid, such as a box that stands for a half-space, is less exact, but
// does not make surfaces coincide from further apart.
static FormulaNode *node_leaf(FormulaBuilder *builder, const Solid *leaf, const Affine *map) {
    Implicit *implicit = builder->implicit;
    Box box = leaf_bounds(leaf, map), common = box_intersection(box, implicit->bounds);
    builder->map = *map;
    builder->rounding = greater(implicit->rounding, rounding_at(box_magnitude(box)));
    double snap = builder->snap > 0 ? builder->snap : precision_at(box_magnitude(common));
    builder->precision = greater(snap, COMPOUNDING * builder->rounding);
    if (box_is_empty(common) && !leaf_kind(leaf)->is_checked_late)
        return node_operator(builder, TERM_ANY);
    implicit->precision = greater(implicit->precision, builder->precision);
    return node_within(leaf_kind(leaf)->formula(builder, leaf, builder_box(builder, box)), box);
}

static bool is_wrapper(const Solid *solid) {
    return !solid_is_leaf(solid) && solid->children.count == 1;
}

static bool gather_union(FormulaBuilder *builder, const Solid *solid, const Affine *outer,
                         FormulaNode *any) {
    if (solid->kind != SOLID_UNION && !is_wrapper(solid))
        return node_add(any, node_solid(builder, solid, outer));
    Affine map = affine_then(&solid->transform, outer);
    for (size_t i = 0; i < solid->children.count; i++)
        if (!gather_union(builder, &solid->children.items[i], &map, any))
            return FAIL_WITHIN(builder->ctx, "/children/%zu", i);
    return true;
}

// Sorts what lies under intersections and differences into what is kept and what is removed.
static bool gather_common(FormulaBuilder *builder, const Solid *solid, const Affine *outer,
                          FormulaNode *all, FormulaNode *removed) {
    if (solid->kind != SOLID_INTERSECTION && solid->kind != SOLID_DIFFERENCE && !is_wrapper(solid))
        return node_add(all, node_solid(builder, solid, outer));
    Affine map = affine_then(&solid->transform, outer);
    for (size_t i = 0; i < solid->children.count; i++) {
        const Solid *child = &solid->children.items[i];
        if (solid->kind == SOLID_DIFFERENCE && i > 0
                ? !gather_union(builder, child, &map, removed)
                : !gather_common(builder, child, &map, all, removed))
            return FAIL_WITHIN(builder->ctx, "/children/%zu", i);
    }
    return true;
}

FormulaNode *node_solid(FormulaBuilder *builder, const Solid *solid, const Affine *outer) {
    if (solid_is_leaf(solid)) {
        Affine map = affine_then(&solid->transform, outer);
        return node_leaf(builder, solid, &map);
    }
    FormulaNode *any = node_operator(builder, TERM_ANY), *all = node_operator(builder, TERM_ALL);
    if (!any || !all) return NULL;
    if (solid->kind == SOLID_UNION)
        return gather_union(builder, solid, outer, any) ? node_cluster(builder, any) : NULL;
    if (!gather_common(builder, solid, outer, all, any)) return NULL;
    return any->first ? node_add(all, node_not(node_cluster(builder, any))) : all;
}

bool implicit_from_solid(Context *ctx, const Solid *solid, ShellUse use, Implicit *implicit) {
    *implicit = (Implicit){.shell_use = use};
    if (!solid_bounds(ctx, solid, &implicit->bounds)) return false;
    implicit->rounding = rounding_at(box_magnitude(implicit->bounds));
    FormulaBuilder builder = {ctx, context_scratch(ctx), implicit, solid->snap, solid->deflection};
    if (builder.deflection == 0)
        builder.deflection =
            STAND_IN_SHARE * APPROXIMATE_TOLERANCE * box_diagonal(implicit->bounds);
    Affine identity = affine_identity();
    const FormulaNode *node = node_solid(&builder, solid, &identity);
    bool ok = node && node_write(&builder, node) && merge_coincident(&builder.scratch, implicit);
    if (ok) implicit->bounds = node->bounds;
    context_release(&builder.scratch);
    return ok;
}
