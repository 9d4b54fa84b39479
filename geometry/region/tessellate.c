// Loops are flattened and triangulated. Chords may cross where their curves only came close, so
// they are snapped first.
#include "geometry/region/tessellate.h"

#include <string.h>

#include "geometry/curve/flatten.h"
#include "geometry/mesh/polygon_mesh.h"

static bool add_loop(Context *ctx, const Border *borders, size_t count, double tolerance,
                     PolygonMesh *polygons, double *deflection) {
    SCRATCH(scratch, ctx);
    Curve curve;
    Flattening flat;
    if (!borders_as_curve(&scratch, borders, count, &curve) ||
        !curve_flatten(&scratch, &curve, tolerance, &flat))
        return false;
    *deflection = greater(*deflection, flat.error_bound);
    uint32_t first = (uint32_t)polygons->points.count;
    for (const CurveRun *run = flat.runs; run < flat.runs + flat.run_count; run++)
        for (size_t i = 1; i < run->count; i++)
            if (!ARRAY_PUSH(ctx, &polygons->points, run->points[i])) return false;
    uint32_t end = (uint32_t)polygons->points.count;
    for (uint32_t i = first; i < end && end - first > 2; i++)
        if (!ARRAY_PUSH(ctx, &polygons->edges, (DirectedEdge){i, i + 1 < end ? i + 1 : first, i}))
            return false;
    return context_allow_triangles(ctx, end);
}

// Points that no triangle uses are left out.
static bool gather_mesh(Context *ctx, const Vec3Array *points, const TriangleArray *triangles,
                        Mesh *mesh) {
    SCRATCH(scratch, ctx);
    MeshGroup group = {0, triangles->count, NO_INDEX};
    uint32_t *numbers = NEW(&scratch, uint32_t, points->count);
    *mesh = (Mesh){.triangle_count = triangles->count,
                   .group_count = triangles->count > 0,
                   .positions = NEW(ctx, Vec3, points->count),
                   .normals = NEW(ctx, Vec3, points->count),
                   .indices = NEW(ctx, uint32_t, 3 * triangles->count),
                   .groups = NEW_COPY(ctx, MeshGroup, &group, 1)};
    if (!numbers || !mesh->positions || !mesh->normals || !mesh->indices || !mesh->groups)
        return false;
    memset(numbers, 0xff, points->count * sizeof *numbers);
    for (size_t i = 0; i < 3 * triangles->count; i++) {
        uint32_t point = triangles->items[i / 3].corners[i % 3];
        if (numbers[point] == NO_INDEX) {
            numbers[point] = (uint32_t)mesh->vertex_count++;
            mesh->positions[numbers[point]] = points->items[point];
            mesh->normals[numbers[point]] = vec3_axis(2);
        }
        mesh->indices[i] = numbers[point];
    }
    return true;
}

bool outline_tessellate(Context *ctx, const Outline *outline, double tolerance, Mesh *mesh,
                        double *deflection) {
    SCRATCH(scratch, ctx);
    const ClosedLoops *closed = &outline->closed;
    PolygonMesh polygons = {.snap = COMPOUND_ROUNDING * box_magnitude(outline_box(outline))};
    TriangleArray triangles = {0};
    *deflection = 0;
    for (size_t i = 0; i < closed->loops.count; i++)
        if (!add_loop(&scratch, loop_borders(closed, i), closed->loops.items[i].count, tolerance,
                      &polygons, deflection))
            return false;
    if (polygons.edges.count > 0 && (!polygon_mesh_end_polygon(&scratch, &polygons, 0, 2) ||
                                     !polygon_mesh_snap(&scratch, &polygons)))
        return false;
    return (polygons.polygons.count == 0 ||
            polygon_fill(&scratch, &polygons, polygons.polygons.items[0], FILL_POSITIVE,
                         &triangles)) &&
           gather_mesh(ctx, &polygons.points, &triangles, mesh);
}
