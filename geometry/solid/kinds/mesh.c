// A closed mesh, which is its own facets, and the meshes that stand for other kinds.
#include "geometry/mesh/moments.h"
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

// All that the queries will look at.
static Box queried_box(const FormulaBuilder *builder) {
    ShellUse use = builder->implicit->shell_use;
    double reach = use.radius + FOCUS_MARGIN * box_diagonal(builder->implicit->bounds) +
                   2 * CUBE_MARGIN * builder->precision;
    return use.focus ? box_inflate(*use.focus, reach) : box_around((Vec3){0}, INFINITY);
}

// `error` is how far the mesh may lie from the leaf, in the world.
static FormulaNode *node_mesh(FormulaBuilder *builder, const Mesh *given, uint32_t box,
                              double error) {
    MeshSolid *mesh = NEW(builder->ctx, MeshSolid, 1);
    if (!mesh ||
        !mesh_solid_over_box(builder->ctx, given, &builder->map, queried_box(builder), mesh))
        return NULL;
    if (error > 0) builder->implicit->doubtful_volume += error * mesh_moments(&mesh->mesh).area;
    return node_half_space(builder, (HalfSpace){{SURFACE_FREEFORM}, .mesh = mesh}, box);
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    return node_mesh(builder, &leaf->mesh, box, 0);
}

FormulaNode *node_approximation(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    double deflection =
        leaf->is_approximate ? builder->deflection / affine_max_scale(&builder->map) : HUGE_VAL;
    Mesh mesh;
    if (!leaf_kind(leaf)->approximate(builder->ctx, leaf, deflection, &mesh)) return NULL;
    if (mesh.triangle_count == 0) return node_operator(builder, TERM_ANY);
    return node_mesh(builder, &mesh, box, leaf->is_approximate ? builder->deflection : 0);
}

// A round one gets its facets later, and again whenever its deflection changes.
bool describe_approximation(Context *ctx, Leaf *leaf) {
    const Solid *solid = leaf->solid;
    if (solid->is_approximate) leaf->surface = SURFACE_FREEFORM;
    return solid->is_approximate || box_is_empty(leaf->box) ||
           leaf_kind(solid)->approximate(ctx, solid, HUGE_VAL, &leaf->mesh);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->mesh = leaf->solid->mesh;
    return context_ok(ctx);
}

const LeafKind MESH_KIND = {bounds, formula, describe};
