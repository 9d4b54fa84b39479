// Trimmed faces that close. Both queries and the mesher start from their tessellation.
#include "geometry/mesh/moments.h"
#include "geometry/solid/kinds/kinds.h"

// Beyond this share of a shell's diagonal a neighbourhood is wide, and the mesh that then stands
// for the shell keeps within the second share of the neighbourhood's reach.
#define WIDE_REACH 2e-4

#define MESH_SHARE (1.0 / 16)

static Box bounds(const Solid *leaf, const Affine *map) {
    Box box = box_empty();
    for (size_t i = 0; i < leaf->shell.count; i++)
        box = box_union(box, surface_control_box(&leaf->shell.items[i].surface));
    return affine_box(map, box);
}

// A narrow neighbourhood sees a shell as its tangent planes. A wide one sees just a fine mesh.
FormulaNode *node_shell(FormulaBuilder *builder, const Solid *leaf, const FaceList *faces,
                        double error) {
    Box extent = leaf_bounds(leaf, &builder->map);
    Implicit *implicit = builder->implicit;
    ShellUse use = implicit->shell_use;
    bool is_wide = use.radius > WIDE_REACH * box_diagonal(extent);
    double tolerance = use.is_for_volume ? use.tolerance
                       : is_wide         ? MESH_SHARE * use.radius
                                         : HUGE_VAL;
    Shell *shell = NEW(builder->ctx, Shell, 1);
    if (!shell) return NULL;
    if (!shell_from_faces(builder->ctx, faces, &builder->map, tolerance, shell)) {
        failure_prefix_place(builder->ctx->failure, "/faces");
        if (leaf->kind != SOLID_SHELL) failure_forget_place(builder->ctx->failure);
        return NULL;
    }
    implicit->shell_tolerance = greater(implicit->shell_tolerance, shell->tolerance);
    if (error > 0) implicit->doubtful_volume += error * mesh_moments(&shell->mesh.mesh).area;
    implicit->has_faceted_shells |= is_wide;
    extent = box_inflate(mesh_solid_bounds(&shell->mesh), shell->reach);
    HalfSpace within = {
        {SURFACE_FREEFORM}, .mesh = &shell->mesh, .shell = shell, .is_faceted = is_wide};
    return node_within(node_half_space(builder, within, builder_box(builder, extent)), extent);
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    (void)box;
    return node_shell(builder, leaf, &leaf->shell, 0);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->surface = SURFACE_FREEFORM;
    leaf->faces = &leaf->solid->shell;
    return context_ok(ctx);
}

const LeafKind SHELL_KIND = {bounds, formula, describe, .is_checked_late = true};
