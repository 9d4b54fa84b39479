// The part of a cone or a torus that lies within a convex polyhedron, in closed form, provided
// that the polyhedron cuts it only at right angles to its axis.
#pragma once

#include "geometry/mesh/polytope.h"
#include "geometry/solid/implicit/half_space.h"

// False for any other half-space or polyhedron. Adds a bound on the rounding error in the volume to
// `*error`.
bool ring_mass(const HalfSpace *half_space, const Polytope *polytope, Vec3 origin, Mass *mass,
               double *error);
