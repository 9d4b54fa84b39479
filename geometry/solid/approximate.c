// Walks over a tree for such leaves.
#include "geometry/solid/approximate.h"

bool solid_is_approximate(const Solid *solid) {
    if (solid_is_leaf(solid)) return solid->is_approximate;
    for (size_t i = 0; i < solid->children.count; i++)
        if (solid_is_approximate(&solid->children.items[i])) return true;
    return false;
}

static bool facet_under(Context *ctx, Solid *solid, double tolerance, bool *is_faceted) {
    tolerance /= affine_max_scale(&solid->transform);
    if (solid_is_leaf(solid)) {
        const LeafKind *kind = leaf_kind(solid);
        Mesh mesh;
        if (!kind->approximate) return context_poll(ctx);
        if (!kind->approximate(ctx, solid, tolerance, &mesh)) return false;
        *is_faceted |= solid->is_approximate;
        solid->kind = SOLID_MESH;
        solid->is_approximate = false;
        solid->mesh = mesh;
        return true;
    }
    solid->children.items = NEW_COPY(ctx, Solid, solid->children.items, solid->children.count);
    for (size_t i = 0; solid->children.items && i < solid->children.count; i++)
        if (!facet_under(ctx, &solid->children.items[i], tolerance, is_faceted)) return false;
    return solid->children.items != NULL;
}

bool solid_facet_approximations(Context *ctx, const Solid *solid, double tolerance, Solid *plain,
                                bool *is_faceted) {
    *plain = *solid;
    *is_faceted = false;
    return facet_under(ctx, plain, tolerance, is_faceted);
}
