// Triangles for the commonest smooth faces, laid out with no search: the strip between two sides of
// one loop, or the strips between the rings of a revolved face that fills its box.
#pragma once

#include "geometry/brep/tessellate/boundary.h"

typedef struct Strips {
    IndexArray loop;    // points of the boundary, in order
    Vec2Array points;   // those of the loop, and then those inside each inner ring in turn
    IndexArray corners; // of the triangles, among `points`
} Strips;

// Gives the triangles that the constrained Delaunay triangulation of those points would have, and
// none if the smooth face is not of this kind. They are still to be proved.
MUST_CHECK bool strips_create(Context *ctx, const Mesher *mesher, size_t smooth,
                              const Boundary *boundary, Strips *strips);
