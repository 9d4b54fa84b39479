// Where faces are tangent or nearly so, the facets of one can poke through the other's. That leaves
// a thin sliver where the exact solid has nothing, or a slit where it is whole.
#pragma once

#include "geometry/solid/boolean/mend.h"

// A point on an edge of a sliver or a slit that is out of tolerance.
typedef struct Sliver {
    Vec3 point;
    Box edge;
    const SupportSurface *supports[2];
    bool is_slit;
} Sliver;

typedef ARRAY(Sliver) SliverArray;

MUST_CHECK bool find_slivers(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                             SliverArray *slivers);

// Asks the model for facets that keep those faces apart; `round` counts the earlier times. Fails as
// not converged, naming the place, once they are too many.
MUST_CHECK bool avoid_slivers(Context *ctx, const SliverArray *slivers, int round, Model *model);
