// Meshes: the closed triangle meshes that bound mesh and shell leaves. A point is inside where the
// mesh winds round it a positive number of times, so parts that overlap are united.
#pragma once

#include "geometry/math/box_tree.h"
#include "geometry/math/plane.h"
#include "geometry/mesh/mesh.h"

typedef struct MeshSolid {
    Mesh mesh;    // in the world, facing outward
    BoxTree tree; // item i is triangle i
} MeshSolid;

// Copies a closed, outward mesh into the world.
MUST_CHECK bool mesh_solid_from_mesh(Context *ctx, const Mesh *given, const Affine *map,
                                     MeshSolid *mesh);

// The same, but only with the triangles that matter to the points of a box: those in it or above
// it.
MUST_CHECK bool mesh_solid_over_box(Context *ctx, const Mesh *given, const Affine *map, Box box,
                                    MeshSolid *mesh);

static inline void mesh_solid_triangle(const MeshSolid *mesh, size_t triangle, Vec3 *corners) {
    for (size_t k = 0; k < 3; k++)
        corners[k] = mesh->mesh.positions[mesh->mesh.indices[3 * triangle + k]];
}

static inline Box mesh_solid_bounds(const MeshSolid *mesh) {
    return mesh->tree.node_count ? mesh->tree.nodes[0].box : box_empty();
}

int mesh_solid_winding(const MeshSolid *mesh, Vec3 point);

// Steps through the triangles whose boxes come within `reach` of a line; `cursor` starts at 0.
bool mesh_solid_next_along(const MeshSolid *mesh, Line line, double reach, uint32_t *cursor,
                           uint32_t *triangle);

// Whether a line of unit direction crosses a triangle, or misses it by no more than `margin`.
bool triangle_contact(const Vec3 *corners, Line line, double margin, LineHit *contact);

// Appends those contacts for every triangle.
MUST_CHECK bool mesh_solid_contacts(Context *ctx, const MeshSolid *mesh, Line line, double margin,
                                    LineHitArray *contacts);
