// Solids with leaves that have no exact form.
#pragma once

#include "geometry/solid/solid.h"

// The default tolerance of queries on them, as a share of the diagonal: a tenth of a mesh's, at
// which a round hull still takes only tens of thousands of facets.
#define APPROXIMATE_TOLERANCE 1e-4

// The share of a query's tolerance by which such a leaf's stand-in may miss it. Less would keep
// the boundary nearer to the thickness that was asked, at the cost of more facets.
#define STAND_IN_SHARE 0.5

bool solid_is_approximate(const Solid *solid);

// A copy of the tree with meshes, within `tolerance`, for the leaves that are known only by their
// facets. `is_faceted` is set if any of those has round parts.
MUST_CHECK bool solid_facet_approximations(Context *ctx, const Solid *solid, double tolerance,
                                           Solid *plain, bool *is_faceted);
