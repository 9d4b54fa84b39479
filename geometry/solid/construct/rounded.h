// Polyhedra that a ball has rounded, as unions of exact primitives for queries to work on.
#pragma once

#include "geometry/solid/solid.h"

// These set the leaf's `exact` if it is such a shape, and has few enough faces.

// A hull of equal balls.
MUST_CHECK bool hull_find_exact_form(Context *ctx, Solid *hull);

// A sum of a ball and a polyhedron.
MUST_CHECK bool minkowski_find_exact_form(Context *ctx, Solid *sum);
