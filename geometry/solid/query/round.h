// The part of a ball or a rod that lies within a convex polyhedron, in closed form.
#pragma once

#include "geometry/mesh/polytope.h"
#include "geometry/solid/implicit/half_space.h"

// Adds a bound on the rounding error in the volume to `*error`. That is small beside the volume of
// the ball, or of the rod over the polytope's length, but not always beside the polytope's.
Mass round_mass(const HalfSpace *round, const Polytope *polytope, Vec3 origin, double *error);
