// Turns triangles as people export them into the mesh of a solid.
#pragma once

#include "geometry/mesh/mesh.h"

// Welds the mesh, drops triangles that have collapsed and vertices that are not used, and turns it
// outward if it faces inward. Refuses one that is not closed, saying where. Works in place.
MUST_CHECK bool polyhedron_close(Context *ctx, Mesh *mesh);

// Reverses the triangles of a closed mesh if they face inward, and says whether they did.
bool polyhedron_face_outward(Mesh *mesh);

// Fails, saying where, unless every edge is used equally often in both directions.
MUST_CHECK bool polyhedron_check_closed(Context *ctx, const Mesh *mesh, const char *noun);
