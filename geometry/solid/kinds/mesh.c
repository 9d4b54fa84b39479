// A closed mesh, which is its own facets.
#include "geometry/solid/kinds/kinds.h"

// The share of the solid's size that a query may look beyond its radius, for other leaves'
// rounding.
#define FOCUS_MARGIN 1e-3

static Box bounds(const Solid *leaf, const Affine *map) {
    Box box = box_empty();
    for (size_t i = 0; i < leaf->mesh.vertex_count; i++)
        box = box_include(box, affine_point(map, leaf->mesh.positions[i]));
    return box;
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    MeshSolid *mesh = NEW(builder->ctx, MeshSolid, 1);
    ShellUse use = builder->implicit->shell_use;
    double reach = use.radius + FOCUS_MARGIN * box_diagonal(builder->implicit->bounds) +
                   2 * CUBE_MARGIN * builder->precision;
    Box focus = use.focus ? box_inflate(*use.focus, reach) : box_around((Vec3){0}, INFINITY);
    if (!mesh || !mesh_solid_over_box(builder->ctx, &leaf->mesh, &builder->map, focus, mesh))
        return NULL;
    return node_half_space(builder, (HalfSpace){{SURFACE_FREEFORM}, .mesh = mesh}, box);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->mesh = leaf->solid->mesh;
    return context_ok(ctx);
}

const LeafKind MESH_KIND = {bounds, formula, describe};
