// Skins: the closed triangle meshes that bound mesh and shell leaves. A point is inside where the
// mesh winds round it a positive number of times, so parts that overlap are united.
#pragma once

#include "geometry/math/box_tree.h"
#include "geometry/math/plane.h"
#include "geometry/mesh/mesh.h"

typedef struct Skin {
    Mesh mesh;    // in the world, facing outward
    BoxTree tree; // item i is triangle i
} Skin;

// Copies a closed, outward mesh into the world.
MUST_CHECK bool skin_from_mesh(Context *ctx, const Mesh *mesh, const Affine *map, Skin *skin);

static inline void skin_triangle(const Skin *skin, size_t triangle, Vec3 *corners) {
    for (size_t k = 0; k < 3; k++)
        corners[k] = skin->mesh.positions[skin->mesh.indices[3 * triangle + k]];
}

static inline Box skin_bounds(const Skin *skin) {
    return skin->tree.node_count ? skin->tree.nodes[0].box : box_empty();
}

int skin_winding(const Skin *skin, Vec3 point);

// Steps through the triangles whose boxes come within `reach` of a line; `cursor` starts at 0.
bool skin_next_along(const Skin *skin, Line line, double reach, uint32_t *cursor,
                     uint32_t *triangle);

// Whether a line of unit direction crosses a triangle, or misses it by no more than `slack`.
bool triangle_contact(const Vec3 *corners, Line line, double slack, Contact *contact);

// Appends those contacts for every triangle.
MUST_CHECK bool skin_contacts(Context *ctx, const Skin *skin, Line line, double slack,
                              ContactArray *contacts);
