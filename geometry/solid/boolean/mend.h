// From the selected edges of the nudged soup to a clean mesh.
#pragma once

#include "geometry/solid/boolean/select.h"

// A closed, oriented 2-manifold whose triangles are in the order of their leaves.
typedef struct BoundaryMesh {
    Mesh mesh;
    uint32_t *twins;
    const SupportSurface **supports; // of each triangle, among all_supports
    uint32_t *polygons; // of each triangle: a number that those of one flat polygon share
    const SupportSurface *all_supports;
    size_t support_count;
} BoundaryMesh;

// Fails as not converged rather than give a mesh that is anything less.
MUST_CHECK bool mend_boundary(Context *ctx, const Soup *soup, const Selection *selection,
                              BoundaryMesh *boundary);

// Removes pieces that are not in the solid, and checks that the rest face outward. In
// thin_components.c.
MUST_CHECK bool drop_slivers(Context *ctx, const Model *model, BoundaryMesh *boundary);
