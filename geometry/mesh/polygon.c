// The polygon is filled as it is seen along the axis nearest to its mean normal.
#include "geometry/mesh/polygon.h"

#include "geometry/mesh/polygon_mesh.h"

static bool add_triangle(Context *ctx, IndexArray *indices, uint32_t a, uint32_t b, uint32_t c) {
    return context_poll(ctx) && ARRAY_PUSH(ctx, indices, a) && ARRAY_PUSH(ctx, indices, b) &&
           ARRAY_PUSH(ctx, indices, c);
}

static bool fill_loop(Context *ctx, const Vec3 *points, const uint32_t *loop, uint32_t count,
                      int axis, TriangleArray *triangles) {
    PolygonMesh outline = {0};
    for (uint32_t i = 0; i < count; i++)
        if (!ARRAY_PUSH(ctx, &outline.points, points[loop[i]]) ||
            !ARRAY_PUSH(ctx, &outline.edges, (DirectedEdge){i, (i + 1) % count}))
            return false;
    return polygon_fill(ctx, &outline, (PlanarPolygon){0, count, axis}, FILL_SIGNED, triangles);
}

bool polygon_triangulate(Context *ctx, const Vec3 *points, const uint32_t *loop, size_t count,
                         IndexArray *indices) {
    Vec3 normal = {0};
    for (size_t i = 2; i < count; i++) {
        uint32_t fan[] = {loop[0], loop[i - 1], loop[i]};
        normal = vec3_add(normal, triangle_cross(points, fan));
    }
    if (count <= 3 || vec3_magnitude(normal) == 0) {
        for (size_t i = 2; i < count; i++)
            if (!add_triangle(ctx, indices, loop[0], loop[i - 1], loop[i])) return false;
        return true;
    }
    SCRATCH(scratch, ctx);
    TriangleArray triangles = {0};
    if (!fill_loop(&scratch, points, loop, (uint32_t)count, dominant_axis(normal), &triangles))
        return false;
    for (size_t i = 0; i < triangles.count; i++) {
        const uint32_t *corners = triangles.items[i].corners;
        if (!add_triangle(ctx, indices, loop[corners[0]], loop[corners[1]], loop[corners[2]]))
            return false;
    }
    return true;
}
