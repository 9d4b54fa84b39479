// The edges of a solid's mesh that stand for creases of the exact solid.
#pragma once

#include "geometry/solid/boolean/mend.h"

typedef struct Crease {
    uint32_t ends[2];
    const SupportSurface *supports[2];
} Crease;

// The face on the half-edge's left comes first.
static inline Crease crease_of(const BoundaryMesh *boundary, uint32_t edge) {
    uint32_t twin = boundary->twins[edge];
    return (Crease){{boundary->mesh.indices[edge], boundary->mesh.indices[twin]},
                    {boundary->supports[edge / 3], boundary->supports[twin / 3]}};
}

typedef struct Creases {
    ARRAY(Crease) list;
    Vec3 *points; // for each vertex that ends a crease, its place on the exact solid
} Creases;

MUST_CHECK bool find_creases(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                             Creases *creases);

// Moves a point onto the exact crease. False, with the point as it was, if the two faces turn out
// to be tangent, or not to meet.
bool crease_project(const Model *model, const Crease *crease, Vec3 *point);

// The sine of the smallest angle that makes a crease between these faces, or a corner on one.
double crease_least_sine(const Crease *crease);
