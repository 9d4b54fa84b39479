// The kinds of leaf, and what their files build on.
#pragma once

#include "geometry/solid/facet/body.h"
#include "geometry/solid/implicit/builder.h"

extern const LeafKind BOX_KIND, SPHERE_KIND, CONE_KIND, TORUS_KIND, EXTRUDE_KIND, REVOLVE_KIND,
    MESH_KIND, SHELL_KIND, TWISTED_EXTRUDE_KIND, SWEEP_KIND, FOLDED_SWEEP_KIND, HULL_KIND,
    MINKOWSKI_KIND;

// In mesh.c: the `formula` and `describe` of the kinds that have `approximate`.
FormulaNode *node_approximation(FormulaBuilder *builder, const Solid *leaf, uint32_t box);
MUST_CHECK bool describe_approximation(Context *ctx, Leaf *leaf);

// In shell.c: the formula of faces that lie within `error` of the leaf, in the world.
FormulaNode *node_shell(FormulaBuilder *builder, const Solid *leaf, const FaceList *faces,
                        double error);

// In sweep.c: for the kinds that move a profile.
typedef bool Move(Context *ctx, const Solid *leaf, Motion *motion);
FormulaNode *node_swept(FormulaBuilder *builder, const Solid *leaf, const Profile *profile,
                        Move *move);
MUST_CHECK bool describe_swept(Context *ctx, Leaf *leaf, const Profile *profile, Move *move);
MUST_CHECK bool swept_box(Context *ctx, const Profile *profile, const Motion *motion, Box *box);
