// A profile turned about z.
#include "geometry/solid/implicit/profile.h"
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    Box box = profile_box(&leaf->revolve.profile);
    if (box_is_empty(box)) return box;
    return box_union(affine_disc_box(map, box.max.x, box.min.y),
                     affine_disc_box(map, box.max.x, box.max.y));
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    (void)box;
    return node_revolution(builder, &leaf->revolve.profile, leaf->revolve.degrees);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->surface = SURFACE_REVOLVED;
    leaf->degrees = leaf->solid->revolve.degrees;
    return profile_segments(ctx, &leaf->solid->revolve.profile, &leaf->segments);
}

const LeafKind REVOLVE_KIND = {bounds, formula, describe, facet_profile};
