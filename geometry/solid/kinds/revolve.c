// A profile turned about z.
#include "geometry/solid/implicit/profile.h"
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    Box box = profile_box(&leaf->revolve.profile);
    if (box_is_empty(box)) return box;
    return box_union(affine_disc_box(map, box.max.x, box.min.y),
                     affine_disc_box(map, box.max.x, box.max.y));
}

static Draft *formula(Drafter *drafter, const Solid *leaf, uint32_t box) {
    (void)box;
    return draft_revolution(drafter, &leaf->revolve.profile, leaf->revolve.degrees);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->surface = SURFACE_REVOLVED;
    leaf->degrees = leaf->solid->revolve.degrees;
    return profile_stretches(ctx, &leaf->solid->revolve.profile, &leaf->stretches);
}

const LeafKind REVOLVE_KIND = {bounds, formula, describe, facet_profile};
