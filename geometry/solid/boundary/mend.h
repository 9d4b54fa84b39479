// From the selected edges of the nudged soup to a clean mesh.
#pragma once

#include "geometry/solid/boundary/select.h"

// A closed, oriented 2-manifold whose triangles are in the order of their leaves.
typedef struct BoundaryMesh {
    Mesh mesh;
    uint32_t *twins;
    const Carrier **carriers; // of each triangle
} BoundaryMesh;

// Fails as not converged rather than give a mesh that is anything less.
MUST_CHECK bool mend_boundary(Context *ctx, const Soup *soup, const Crossings *crossings,
                              const Selection *selection, BoundaryMesh *boundary);

// The last step of that, in shards.c. Also checks that what is left faces outward.
MUST_CHECK bool drop_shards(Context *ctx, const Model *model, BoundaryMesh *boundary);
