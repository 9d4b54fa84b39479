// Faces grow by union-find across flat edges, and are filled again from their outlines.
#include "geometry/mesh/flat_faces.h"

#include "geometry/base/buckets.h"
#include "geometry/base/pace.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/polygon_mesh.h"

static double mesh_precision(const Mesh *mesh) {
    double magnitude = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        magnitude = greater(magnitude, vec3_magnitude(mesh->positions[i]));
    return precision_at(magnitude);
}

// The lower of the two triangles on an edge must reach the plane of the other.
static bool is_flat_edge(const Mesh *mesh, uint32_t edge, uint32_t twin, double snap) {
    const Vec3 *points = mesh->positions;
    Vec3 own = triangle_cross(points, &mesh->indices[edge - edge % 3]);
    Vec3 other = triangle_cross(points, &mesh->indices[twin - twin % 3]);
    double volume = vec3_dot(own, vec3_sub(points[mesh->indices[half_edge_previous(twin)]],
                                           points[mesh->indices[edge]]));
    return vec3_dot(own, other) >= 0 &&
           square(volume) <= square(snap) * greater(vec3_dot(own, own), vec3_dot(other, other));
}

bool mesh_flat_faces(Context *ctx, const Mesh *mesh, const uint32_t *twins, DisjointSets *faces) {
    if (!sets_create(ctx, mesh->triangle_count, faces)) return false;
    double snap = mesh_precision(mesh);
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (edge < twins[edge] && is_flat_edge(mesh, edge, twins[edge], snap))
            sets_join(*faces, edge / 3, twins[edge] / 3);
        if (!context_pace(ctx, edge)) return false;
    }
    return true;
}

// A face of one or two triangles has no vertex within it, and stays as it is.
static bool add_face(Context *ctx, const Mesh *mesh, const uint32_t *members, size_t count,
                     PolygonMesh *result) {
    size_t first = result->edges.count;
    Vec3 normal = {0};
    for (size_t i = 0; i < count; i++) {
        const uint32_t *corners = &mesh->indices[3 * (size_t)members[i]];
        Triangle triangle = {{corners[0], corners[1], corners[2]}, *members};
        normal = vec3_add(normal, triangle_cross(mesh->positions, corners));
        if (!context_poll(ctx) || !(count > 2 ? edges_add_triangle(ctx, &result->edges, triangle)
                                              : ARRAY_PUSH(ctx, &result->triangles, triangle)))
            return false;
    }
    return count <= 2 || polygon_mesh_end_polygon(ctx, result, first, dominant_axis(normal));
}

bool mesh_join_flat_faces(Context *ctx, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    size_t count = mesh->triangle_count;
    uint32_t *twins = NEW(&scratch, uint32_t, 3 * count);
    DisjointSets faces;
    Buckets members;
    PolygonMesh result = {mesh_precision(mesh),
                          .points = {NEW_COPY(&scratch, Vec3, mesh->positions, mesh->vertex_count),
                                     mesh->vertex_count, mesh->vertex_count}};
    result.max_move = SIGNIFICANCE * result.snap;
    if (!twins || !result.points.items || !mesh_find_twins(ctx, mesh, twins) ||
        !mesh_flat_faces(&scratch, mesh, twins, &faces))
        return false;
    for (uint32_t i = 0; i < count; i++)
        faces.parents[i] = sets_find(faces, i);
    if (!buckets_create(&scratch, faces.parents, count, count, &members)) return false;
    for (size_t i = 0; i < count; i++)
        if (!add_face(&scratch, mesh, bucket_items(members, i), bucket_size(members, i), &result))
            return false;
    uint32_t *sources = NULL;
    return result.polygons.count == 0 || (polygon_mesh_finish(&scratch, &result) &&
                                          polygon_mesh_write(ctx, &result, mesh, &sources));
}
