#include "tests/support/audit.h"

#include "geometry/base/disjoint_sets.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/triangle.h"
#include "geometry/solid/query/locate.h"
#include "tests/support/check.h"

static const char *find_fault(Context *ctx, const Mesh *mesh) {
    const uint32_t *indices = mesh->indices;
    uint32_t count = 3 * (uint32_t)mesh->triangle_count, fan_count = 0;
    IndexMap edges = {0};
    DisjointSets fans;
    expect_ok(sets_create(ctx, count, &fans) && index_map_reserve(ctx, &edges, count));
    for (uint32_t i = 0; i < count; i++) {
        if (indices[i] >= mesh->vertex_count) return "an index is out of range";
        if (indices[i] == indices[half_edge_next(i)]) return "a triangle has a corner twice";
        uint32_t *edge =
            index_map_entry(ctx, &edges, index_pair(indices[i], indices[half_edge_next(i)]));
        expect_ok(edge);
        if (*edge != NO_INDEX) return "an edge is used twice in one direction";
        *edge = i;
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t twin = index_map_get(&edges, index_pair(indices[half_edge_next(i)], indices[i]));
        if (twin == NO_INDEX) return "an edge is open";
        sets_join(fans, i, half_edge_next(twin));
    }
    for (uint32_t i = 0; i < count; i++)
        fan_count += sets_find(fans, i) == i;
    return fan_count == mesh->vertex_count ? NULL : "a vertex is unused or has two fans";
}

Audit audit_mesh(Context *ctx, const Mesh *mesh) {
    Audit audit = {.fault = find_fault(ctx, mesh),
                   .thinnest = INFINITY,
                   .euler = (long)mesh->vertex_count - (long)mesh->triangle_count / 2};
    const Vec3 *points = mesh->positions;
    for (size_t i = 0; !audit.fault && i < mesh->triangle_count; i++) {
        const uint32_t *corners = &mesh->indices[3 * i];
        Vec3 cross = triangle_cross(points, corners);
        audit.volume += vec3_dot(vec3_sub(points[corners[0]], points[0]), cross) / 6;
        audit.area += vec3_length(cross) / 2;
        audit.thinnest = lesser(audit.thinnest,
                                vec3_length(cross) / box_diagonal(triangle_box(points, corners)));
    }
    return audit;
}

size_t count_strays(Context *ctx, const Solid *solid, const Mesh *mesh, double tolerance,
                    size_t most) {
    Vec3Array probes = {0};
    for (size_t i = 0; i < mesh->triangle_count; i += mesh->triangle_count / most + 1) {
        const uint32_t *corners = &mesh->indices[3 * i];
        Vec3 a = mesh->positions[corners[0]], b = mesh->positions[corners[1]];
        expect_ok(ARRAY_PUSH(ctx, &probes, a) && ARRAY_PUSH(ctx, &probes, vec3_lerp(a, b, 0.5)) &&
                  ARRAY_PUSH(ctx, &probes, triangle_center(mesh->positions, corners)));
    }
    Side *sides = NEW(ctx, Side, probes.count);
    expect_ok(sides && solid_locate(ctx, solid, probes.items, probes.count, tolerance, sides));
    size_t count = 0;
    for (size_t i = 0; i < probes.count; i++)
        count += sides[i] != SIDE_BOUNDARY;
    return count;
}
