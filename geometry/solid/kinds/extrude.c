// A profile moved along z.
#include "geometry/solid/implicit/profile.h"
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    Box box = profile_box(&leaf->extrude.profile);
    box.max.z = leaf->extrude.height;
    return affine_box(map, box);
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    (void)box;
    return node_extrusion(builder, &leaf->extrude.profile, leaf->extrude.height);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->surface = SURFACE_EXTRUDED;
    leaf->has_flat_ends[2] = true;
    leaf->height = leaf->solid->extrude.height;
    return profile_segments(ctx, &leaf->solid->extrude.profile, &leaf->segments);
}

const LeafKind EXTRUDE_KIND = {bounds, formula, describe, facet_profile};
