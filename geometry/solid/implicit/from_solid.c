// Nested operations of one kind are flattened, so that a chain of them prunes like a single one.
#include "geometry/solid/implicit/from_solid.h"

#include "geometry/solid/implicit/builder.h"
#include "geometry/solid/implicit/coincide.h"

// A leaf far larger than the solid, such as a box that stands for a half-space, is less exact, but
// does not make surfaces coincide from further apart.
static Draft *draft_leaf(Drafter *drafter, const Solid *leaf, const Affine *map) {
    Implicit *implicit = drafter->implicit;
    Box box = leaf_bounds(leaf, map), common = box_intersection(box, implicit->bounds);
    drafter->map = *map;
    drafter->noise = greater(implicit->noise, rounding_at(box_magnitude(box)));
    drafter->slack = greater(precision_at(box_magnitude(common)), 8 * drafter->noise);
    if (box_is_empty(common) && !leaf_kind(leaf)->is_checked_late)
        return draft_operator(drafter, TERM_ANY);
    implicit->slack = greater(implicit->slack, drafter->slack);
    return draft_within(leaf_kind(leaf)->formula(drafter, leaf, drafter_box(drafter, box)), box);
}

static Draft *draft_solid(Drafter *drafter, const Solid *solid, const Affine *outer);

static bool is_wrapper(const Solid *solid) {
    return !solid_is_leaf(solid) && solid->children.count == 1;
}

static bool gather_union(Drafter *drafter, const Solid *solid, const Affine *outer, Draft *any) {
    if (solid->kind != SOLID_UNION && !is_wrapper(solid))
        return draft_add(any, draft_solid(drafter, solid, outer));
    Affine map = affine_then(&solid->transform, outer);
    for (size_t i = 0; i < solid->children.count; i++)
        if (!gather_union(drafter, &solid->children.items[i], &map, any))
            return FAIL_WITHIN(drafter->ctx, "/children/%zu", i);
    return true;
}

// Sorts what lies under intersections and differences into what is kept and what is removed.
static bool gather_common(Drafter *drafter, const Solid *solid, const Affine *outer, Draft *all,
                          Draft *removed) {
    if (solid->kind != SOLID_INTERSECTION && solid->kind != SOLID_DIFFERENCE && !is_wrapper(solid))
        return draft_add(all, draft_solid(drafter, solid, outer));
    Affine map = affine_then(&solid->transform, outer);
    for (size_t i = 0; i < solid->children.count; i++) {
        const Solid *child = &solid->children.items[i];
        if (solid->kind == SOLID_DIFFERENCE && i > 0
                ? !gather_union(drafter, child, &map, removed)
                : !gather_common(drafter, child, &map, all, removed))
            return FAIL_WITHIN(drafter->ctx, "/children/%zu", i);
    }
    return true;
}

static Draft *draft_solid(Drafter *drafter, const Solid *solid, const Affine *outer) {
    if (solid_is_leaf(solid)) {
        Affine map = affine_then(&solid->transform, outer);
        return draft_leaf(drafter, solid, &map);
    }
    Draft *any = draft_operator(drafter, TERM_ANY), *all = draft_operator(drafter, TERM_ALL);
    if (!any || !all) return NULL;
    if (solid->kind == SOLID_UNION)
        return gather_union(drafter, solid, outer, any) ? draft_cluster(drafter, any) : NULL;
    if (!gather_common(drafter, solid, outer, all, any)) return NULL;
    return any->first ? draft_add(all, draft_not(draft_cluster(drafter, any))) : all;
}

bool implicit_from_solid(Context *ctx, const Solid *solid, ShellUse use, Implicit *implicit) {
    *implicit = (Implicit){.shell_use = use};
    if (!solid_bounds(ctx, solid, &implicit->bounds)) return false;
    implicit->noise = rounding_at(box_magnitude(implicit->bounds));
    Drafter drafter = {ctx, context_scratch(ctx), implicit};
    Affine identity = affine_identity();
    const Draft *draft = draft_solid(&drafter, solid, &identity);
    bool ok = draft && draft_write(&drafter, draft) && merge_coincident(&drafter.scratch, implicit);
    if (ok) implicit->bounds = draft->bounds;
    context_release(&drafter.scratch);
    return ok;
}
