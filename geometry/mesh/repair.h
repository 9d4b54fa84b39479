// Turns triangles as people export them into the mesh of a solid.
#pragma once

#include "geometry/mesh/mesh.h"

// Welds the mesh, and mends repeated, degenerate and turned triangles, T-junctions, and cracks,
// which may be `snap` wide if that is more than usual. Turns its bodies outward, and drops unused
// vertices. Refuses a mesh with a hole, saying where. Overwrites the arrays, and may replace them.
MUST_CHECK bool polyhedron_mend(Context *ctx, double snap, Mesh *mesh);

// Reverses the triangles of a closed mesh if they face inward, and says whether they did.
bool polyhedron_face_outward(Mesh *mesh);

// Fails, saying where, unless every edge is used equally often in both directions.
MUST_CHECK bool polyhedron_check_closed(Context *ctx, const Mesh *mesh, const char *noun);
