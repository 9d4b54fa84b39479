// From a tree of solids to its implicit form.
#pragma once

#include "geometry/solid/implicit/builder.h"

// A failure's place is within the solid.
MUST_CHECK bool implicit_from_solid(Context *ctx, const Solid *solid, ShellUse use,
                                    Implicit *implicit);

// The formula of a tree under a map, for a kind of leaf that is made of others.
FormulaNode *node_solid(FormulaBuilder *builder, const Solid *solid, const Affine *outer);
