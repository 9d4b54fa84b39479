// Indexed triangle meshes.
#pragma once

#include "geometry/base/array.h"
#include "geometry/math/box.h"

// A run of triangles from one face or primitive.
typedef struct MeshGroup {
    size_t first_triangle, triangle_count;
    uint32_t primitive; // the solid's leaf that they lie on; NO_INDEX for a face's group
} MeshGroup;

typedef struct Mesh {
    size_t vertex_count, triangle_count, group_count;
    Vec3 *positions;
    Vec3 *normals;     // or NULL
    Vec2 *uvs;         // or NULL
    uint32_t *indices; // three to a triangle, counter-clockwise seen from outside
    MeshGroup *groups;
} Mesh;

// Whether two corners are one point, as at a pole.
static inline bool triangle_is_collapsed(Vec3 a, Vec3 b, Vec3 c) {
    return vec3_equal(a, b) || vec3_equal(b, c) || vec3_equal(c, a);
}

// Gives each point the index of the first one with the same coordinates.
MUST_CHECK uint32_t *points_first_equal(Context *ctx, const Vec3 *points, size_t count);

// Merges vertices at the same position, and drops the normals and uvs. Works in place.
MUST_CHECK bool mesh_weld(Context *ctx, Mesh *mesh);

typedef struct OpenEdges {
    size_t count;
    Vec3 ends[2]; // of the first, if there is one
} OpenEdges;

// Finds the edges that, by position, are not used equally often in both directions.
MUST_CHECK bool mesh_open_edges(Context *ctx, const Mesh *mesh, OpenEdges *open);

// The same by index, for a mesh that is welded.
MUST_CHECK bool mesh_unbalanced_edges(Context *ctx, const Mesh *mesh, OpenEdges *open);
