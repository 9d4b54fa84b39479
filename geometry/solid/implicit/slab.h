// Encloses the part of a curved surface that passes through a convex region between two parallel
// planes. The slab's thickness falls with the square of the region's width.
#pragma once

#include "geometry/math/side.h"
#include "geometry/mesh/polytope.h"
#include "geometry/solid/implicit/half_space.h"

// The region's points with normal . p below `between` are inside, and those above it outside.
typedef struct Slab {
    Vec3 normal; // of unit length
    Interval between;
    Plane halving; // the cut that would do most to make the slabs of the halves thinner
} Slab;

// Takes a half-space of any kind but a mesh. Sets the slab only if it gives SIDE_BOUNDARY, which
// the slab itself may yet disprove.
Side half_space_slab(const HalfSpace *half_space, const Polytope *region, Slab *slab);
