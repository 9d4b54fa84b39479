// The kinds of leaf, and what their files build on.
#pragma once

#include "geometry/solid/facet/body.h"
#include "geometry/solid/implicit/builder.h"

extern const LeafKind BOX_KIND, SPHERE_KIND, CONE_KIND, TORUS_KIND, EXTRUDE_KIND, REVOLVE_KIND,
    MESH_KIND, SHELL_KIND, SWEEP_KIND, FACETED_SWEEP_KIND, HULL_KIND, MINKOWSKI_KIND;

// In mesh.c: the `formula` and `describe` of the kinds that have `approximate`.
FormulaNode *node_approximation(FormulaBuilder *builder, const Solid *leaf, uint32_t box);
MUST_CHECK bool describe_approximation(Context *ctx, Leaf *leaf);

// In shell.c: the formula of faces that lie within `error` of the leaf, in the world.
FormulaNode *node_shell(FormulaBuilder *builder, const Solid *leaf, const FaceList *faces,
                        double error);

// In hull.c: the `bounds` and `formula` of the kinds that have operands.
Box operands_bounds(const Solid *leaf, const Affine *map);
FormulaNode *node_operands(FormulaBuilder *builder, const Solid *leaf, uint32_t box);
