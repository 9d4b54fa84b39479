// The ways to cut one leaf. Each gives a filled outline in the world's x and y.
#pragma once

#include "geometry/math/plane.h"
#include "geometry/region/outline.h"
#include "geometry/solid/solid.h"

// A plane that leans from an axis, or from a right angle to it, by less than this sine does not.
#define LEAST_TILT 1e-9

typedef struct LeafCut {
    Context *ctx;
    double z, tolerance;
    LocalFrame frame; // the leaf's
    Box box;          // and its bounds,
    double precision; // within which a face lies in the plane
} LeafCut;

// A profile that is moved along z over `heights`. It is spoilt.
MUST_CHECK bool cut_extrusion(const LeafCut *cut, Outline *profile, Interval heights,
                              Outline *outline);

// The part of a profile with x > 0, turned about z.
MUST_CHECK bool cut_revolution(const LeafCut *cut, const Outline *profile, double degrees,
                               Outline *outline);

// Any leaf, by the edges that it has in common with the space above the plane.
MUST_CHECK bool cut_by_edges(const LeafCut *cut, const Solid *leaf, bool is_polyhedron,
                             Outline *outline);
