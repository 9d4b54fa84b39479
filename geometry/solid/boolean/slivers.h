// Where faces are tangent or nearly so, the facets of one can poke through the other's. That leaves
// a thin sliver where the exact solid has nothing, or a slit where it is whole.
#pragma once

#include "geometry/solid/boolean/mend.h"

// A point on an edge of a sliver or a slit that is out of tolerance.
typedef struct Sliver {
    Vec3 point;
    uint32_t edge;
    bool is_slit;
} Sliver;

typedef ARRAY(Sliver) SliverArray;

MUST_CHECK bool find_slivers(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                             SliverArray *slivers);

// Asks the model for less deflection beside each, on the face whose facets err toward the other.
MUST_CHECK bool refine_slivers(Context *ctx, const BoundaryMesh *boundary,
                               const SliverArray *slivers, Model *model);
