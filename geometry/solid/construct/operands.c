// What is known of an operand comes from the kinds of its leaves.
#include "geometry/solid/construct/operands.h"

#include "geometry/base/parallel.h"
#include "geometry/solid/extract/extract.h"
#include "geometry/solid/facet/model.h"

// The most deflection, as a share of an operand's middle dimension. A ball or a rod then turns by
// under 30 degrees from facet to facet, which passes for smooth.
#define COARSEST_DEFLECTION 0.015

static bool leaf_find_round(Context *ctx, const Solid *solid, bool *is_round) {
    SCRATCH(scratch, ctx);
    const LeafKind *kind = leaf_kind(solid);
    Leaf leaf = {.solid = solid};
    *is_round = solid->is_approximate;
    if (*is_round || kind->approximate || !kind->describe) return true;
    leaf.deflection = leaf.max_scale = 1;
    if (!kind->describe(&scratch, &leaf)) return false;
    *is_round = leaf.surface != SURFACE_PLANE && leaf.surface != SURFACE_EXTRUDED;
    for (size_t i = 0; i < leaf.segments.count; i++)
        *is_round |= leaf.segments.items[i].kind != SEGMENT_LINE;
    return true;
}

bool operand_find_round(Context *ctx, const Solid *solid, bool *is_round) {
    if (*is_round) return true;
    if (solid_is_leaf(solid)) return context_poll(ctx) && leaf_find_round(ctx, solid, is_round);
    for (size_t i = 0; i < solid->children.count; i++)
        if (!operand_find_round(ctx, &solid->children.items[i], is_round)) return false;
    return true;
}

bool operand_is_convex(const Solid *solid) {
    if (solid->kind == SOLID_MINKOWSKI) return solid->operands.base == NO_INDEX;
    if (solid_is_leaf(solid)) return leaf_kind(solid)->is_convex;
    bool is_convex = solid->kind == SOLID_INTERSECTION || solid->children.count <= 1;
    for (size_t i = 0; is_convex && i < solid->children.count; i++)
        is_convex = operand_is_convex(&solid->children.items[i]);
    return is_convex;
}

bool operand_mesh(Context *ctx, const Solid *solid, double deflection, Mesh *mesh) {
    Box box;
    *mesh = (Mesh){0};
    if (!solid_bounds(ctx, solid, &box)) return false;
    Vec3 size = box_size(box);
    double middle = clamp(size.x, lesser(size.y, size.z), greater(size.y, size.z));
    deflection = lesser(deflection, COARSEST_DEFLECTION * middle);
    return middle == 0 || solid_mesh(ctx, solid, deflection, MESH_WELDED, mesh);
}

typedef struct Meshing {
    const Solid *operands;
    double deflection;
    Mesh *meshes;
} Meshing;

static bool mesh_one(Context *ctx, void *job, size_t index) {
    const Meshing *meshing = job;
    return operand_mesh(ctx, &meshing->operands[index], meshing->deflection,
                        &meshing->meshes[index]);
}

Mesh *operand_meshes(Context *ctx, const Solid *leaf, double deflection) {
    size_t count = leaf->operands.count;
    Meshing meshing = {leaf->operands.items, deflection, NEW(ctx, Mesh, count)};
    return meshing.meshes && parallel_for(ctx, count, mesh_one, &meshing) ? meshing.meshes : NULL;
}

bool operand_add_parts(Context *ctx, const Solid *solid, const Affine *outer, SolidArray *parts) {
    Solid part = *solid;
    part.transform = affine_then(&solid->transform, outer);
    part.snap *= affine_max_scale(outer);
    if (solid_is_leaf(solid) || (solid->kind != SOLID_UNION && solid->children.count != 1))
        return context_poll(ctx) && ARRAY_PUSH(ctx, parts, part);
    for (size_t i = 0; i < solid->children.count; i++)
        if (!operand_add_parts(ctx, &solid->children.items[i], &part.transform, parts))
            return false;
    return true;
}
