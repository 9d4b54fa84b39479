// The operands of hulls and Minkowski sums, which are solids that are used through their meshes.
#pragma once

#include "geometry/solid/solid.h"

// Sets `is_round` unless all the solid's faces are flat, and otherwise leaves it alone.
MUST_CHECK bool operand_find_round(Context *ctx, const Solid *solid, bool *is_round);

// Whether it is convex by its kind, whatever its sizes.
bool operand_is_convex(const Solid *solid);

// A welded mesh within the deflection. It is finer for a small operand, which must still look
// round.
MUST_CHECK bool operand_mesh(Context *ctx, const Solid *solid, double deflection, Mesh *mesh);

// The same for each operand of a leaf, in parallel.
MUST_CHECK Mesh *operand_meshes(Context *ctx, const Solid *leaf, double deflection);

typedef ARRAY(Solid) SolidArray;

// Appends the solid under a map, taken apart as far as it is a union.
MUST_CHECK bool operand_add_parts(Context *ctx, const Solid *solid, const Affine *outer,
                                  SolidArray *parts);
