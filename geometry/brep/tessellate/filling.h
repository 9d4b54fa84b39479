// A smooth face's triangulation while it is being filled: laid out in fill.c or strips.c, and
// proved in refine.c.
#pragma once

#include "geometry/brep/tessellate/outline.h"
#include "geometry/mesh/mesh.h"

typedef struct Vertex {
    Vec3 position, normal; // the normal is du x dv, whichever way the face points
    RevolvedPoint on_revolved;
} Vertex;

typedef struct Filling {
    Context *ctx;
    const MeshOptions *options;
    const SmoothFace *smooth;
    const Sizing *sizing;
    const Bands *bands;
    double flatness;      // of the whole smooth face
    double widest_spread; // the squared distance between unit normals at the widest angle
    Triangulation triangulation;
    ARRAY(Vertex) vertices; // for each of its points
    double widest_move;     // of a boundary vertex off its own side, to close a gap
    Workspace workspace;
    size_t spare_points; // left for righting triangles
    double error_bound;
    Vec3 flat_normal; // of a parallelogram
} Filling;

static inline Vertex vertex_on_ring(const Revolved *revolved, const BandRing *ring, size_t index) {
    Vertex vertex;
    vertex.on_revolved = revolved_crossing(revolved, &ring->meridians.items[index], &ring->parallel,
                                           &vertex.position, &vertex.normal);
    return vertex;
}

// Adds a point to the triangle of `edge`, which holds it, and its vertex on the surface.
MUST_CHECK bool filling_add_point(Filling *filling, Vec2 uv, uint32_t edge, uint32_t *index);

// Such a triangle is left out.
static inline bool filling_is_collapsed(const Filling *filling, const uint32_t *corners) {
    const Vertex *vertices = filling->vertices.items;
    return triangle_is_collapsed(vertices[corners[0]].position, vertices[corners[1]].position,
                                 vertices[corners[2]].position);
}

// Whether the triangle of an edge is wound against its normals, or has no area.
bool filling_is_flipped(const Filling *filling, uint32_t edge);

// Whether a triangle is within the tolerance and well shaped, so that refining would leave it be.
// If so its error is counted.
bool filling_accept(Filling *filling, const uint32_t *corners);

// Flips and divides triangles until each is proved to be within the tolerance.
MUST_CHECK bool filling_refine(Filling *filling);
