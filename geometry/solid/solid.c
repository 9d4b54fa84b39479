#include "geometry/solid/solid.h"

Box profile_box(const Profile *profile) {
    Box box = box_empty();
    for (size_t i = 0; i < profile->count; i++)
        box = box_union(box, curve_control_box(&profile->loops[i]));
    return box;
}

bool profile_transform(Context *ctx, const Profile *profile, const Affine *map, Profile *result) {
    Curve *loops = NEW(ctx, Curve, profile->count);
    if (!loops) return false;
    for (size_t i = 0; i < profile->count; i++) {
        Curve loop = profile->loops[i];
        Control *controls = NEW_COPY(ctx, Control, loop.controls, loop.basis.count);
        if (!controls || !context_poll(ctx)) return false;
        for (size_t k = 0; k < loop.basis.count; k++)
            controls[k].point = affine_point(map, controls[k].point);
        loop.controls = controls;
        loops[i] = loop;
        if (affine_determinant(map) < 0 && !curve_reverse(ctx, &loop, &loops[i])) return false;
    }
    *result = (Profile){profile->count, loops};
    return true;
}

static bool bounds_under(Context *ctx, const Solid *solid, const Affine *outer, Box *bounds) {
    Affine map = affine_then(&solid->transform, outer);
    if (solid_is_leaf(solid)) {
        *bounds = leaf_bounds(solid, &map);
        return context_poll(ctx);
    }
    size_t count = solid->children.count;
    *bounds = box_empty();
    for (size_t i = 0; i < (solid->kind == SOLID_DIFFERENCE ? size_min(count, 1) : count); i++) {
        Box child;
        if (!bounds_under(ctx, &solid->children.items[i], &map, &child)) return false;
        bool narrows = solid->kind == SOLID_INTERSECTION && i > 0;
        *bounds = narrows ? box_intersection(*bounds, child) : box_union(*bounds, child);
    }
    return true;
}

bool solid_bounds(Context *ctx, const Solid *solid, Box *bounds) {
    Affine identity = affine_identity();
    return bounds_under(ctx, solid, &identity, bounds);
}
