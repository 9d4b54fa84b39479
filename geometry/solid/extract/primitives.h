// Names the leaves in a mesh or in edges as the user counts them: an operation that was given as
// one primitive has one number for all its leaves.
#pragma once

#include "geometry/solid/extract/extract.h"

// The primitive of each leaf.
MUST_CHECK bool solid_number_primitives(Context *ctx, const Solid *solid, IndexArray *of_leaves);

// Joins the groups that then have the same number.
MUST_CHECK bool mesh_name_primitives(Context *ctx, const Solid *solid, Mesh *mesh);

MUST_CHECK bool edges_name_primitives(Context *ctx, const Solid *solid, SolidEdgeArray *edges);
