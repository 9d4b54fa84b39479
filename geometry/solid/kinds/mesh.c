// A closed mesh, which is its own facets.
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    Box box = box_empty();
    for (size_t i = 0; i < leaf->mesh.vertex_count; i++)
        box = box_include(box, affine_point(map, leaf->mesh.positions[i]));
    return box;
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    MeshSolid *mesh = NEW(builder->ctx, MeshSolid, 1);
    if (!mesh || !mesh_solid_from_mesh(builder->ctx, &leaf->mesh, &builder->map, mesh)) return NULL;
    return node_half_space(builder, (HalfSpace){{SURFACE_FREEFORM}, .mesh = mesh}, box);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->mesh = leaf->solid->mesh;
    return context_ok(ctx);
}

const LeafKind MESH_KIND = {bounds, formula, describe};
