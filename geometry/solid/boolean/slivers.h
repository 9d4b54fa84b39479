// Where faces are tangent or nearly so, the facets of one can poke through the other's. That leaves
// a thin rib where the exact solid has nothing, or a slit where it is whole.
#pragma once

#include "geometry/solid/boolean/mend.h"

// A point on an edge of a rib or a slit that is out of tolerance.
typedef struct Rib {
    Vec3 point;
    Box edge;
    const Carrier *carriers[2];
    bool is_slit;
} Rib;

typedef ARRAY(Rib) RibArray;

MUST_CHECK bool find_ribs(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                          RibArray *ribs);

// Asks the model for facets that keep those faces apart; `round` counts the earlier times. Fails as
// not converged, naming the place, once they are too many.
MUST_CHECK bool avoid_ribs(Context *ctx, const RibArray *ribs, int round, Model *model);
