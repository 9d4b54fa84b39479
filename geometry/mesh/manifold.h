// The connectivity of closed, oriented meshes.
#pragma once

#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/mesh.h"

// Gives each half-edge the one that runs back along it. Where more than two triangles share an
// edge, those that enclose one wedge of material are paired. Fails on a mesh that is not closed.
MUST_CHECK bool mesh_find_twins(Context *ctx, const Mesh *mesh, uint32_t *twins);

// The same, but also repeats vertices wherever the mesh touches itself, and drops unused ones, so
// that it is a 2-manifold by index. Changes the indices in place, and replaces the positions.
MUST_CHECK bool mesh_make_manifold(Context *ctx, Mesh *mesh, uint32_t *twins);

typedef struct MeshComponents {
    size_t count;
    uint32_t *of_vertex;
    double *volumes; // negative for the wall of a cavity
    double *areas;
} MeshComponents;

// Finds the sets of triangles that are connected by their vertices, all of which must be in use.
MUST_CHECK bool mesh_components(Context *ctx, const Mesh *mesh, MeshComponents *components);
