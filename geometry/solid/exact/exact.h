// The exact boundary of a solid, as trimmed faces. Its topology is that of the mesh boolean, and
// its geometry that of the surfaces which the facets stand for.
//
// 1. face_map.c  gathers the triangles of one surface into faces.
// 2. graph.c     chains their borders into edges, and moves those onto the surfaces (meet.c).
// 3. simplify.c  removes the edges and faces that then have no size, and necks.c cuts faces
//                where their edges then touch or cross.
// 4. edges.c     divides edges where their surfaces touch, and gives each part its curve.
// 5. trim.c      trims each surface by its edges.
// 6. verify.c    checks that the faces close. If not, faces.c starts again from a finer mesh.
#pragma once

#include "geometry/brep/sew/edge_shape.h"
#include "geometry/solid/solid.h"

typedef struct ExactFaces {
    FaceList faces;       // facing out of the solid
    uint32_t *primitives; // of each face: the first of those that it lies on
    EdgeShape *edges;     // by the trims' numbers; higher numbers are seams
    size_t edge_count;
    double accuracy; // that the curves aimed at: the tolerance, or the default if that is finer
    double max_gap;  // between two faces along an edge
} ExactFaces;

// Fails as not converged, naming the primitives that meet there, rather than miss the tolerance.
MUST_CHECK bool solid_faces(Context *ctx, const Solid *solid, double tolerance, ExactFaces *result);
