// A closed mesh, which is its own facets.
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    Box box = box_empty();
    for (size_t i = 0; i < leaf->mesh.vertex_count; i++)
        box = box_include(box, affine_point(map, leaf->mesh.positions[i]));
    return box;
}

static Draft *formula(Drafter *drafter, const Solid *leaf, uint32_t box) {
    Skin *skin = NEW(drafter->ctx, Skin, 1);
    if (!skin || !skin_from_mesh(drafter->ctx, &leaf->mesh, &drafter->map, skin)) return NULL;
    return draft_half_space(drafter, (HalfSpace){{SURFACE_FREEFORM}, .skin = skin}, box);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->mesh = leaf->solid->mesh;
    return context_ok(ctx);
}

const LeafKind MESH_KIND = {bounds, formula, describe};
