// The graph's loops become wires, which are projected onto the surface. A sphere first gets the
// axis that suits its edges.
#include "geometry/solid/exact/trim.h"

#include "geometry/base/index_map.h"
#include "geometry/surface/closest.h"

#define TRIM_SHARE 0.25 // of the accuracy, for each of the two trims along an edge
// A pole keeps this share of the radius from edges that do not end on it, or their trims would have
// to turn sharply.
#define POLE_CLEARANCE 0.1
#define MOST_AXES 8 // of a sphere's circles that are tried

typedef struct Trimming {
    const BoundaryGraph *graph;
    const EdgeParts *parts;
    const BoundedFace *face;
    WiredFace wired;
    double edge_error;
} Trimming;

static bool add_half(Context *ctx, Trimming *trimming, uint32_t half, Wire *wire) {
    const EdgeParts *parts = &trimming->parts[half / 2];
    trimming->wired.tolerance = lesser(trimming->wired.tolerance, TRIM_SHARE * parts->accuracy);
    for (size_t k = 0; k < parts->shapes.count; k++) {
        size_t index = half % 2 ? parts->shapes.count - 1 - k : k;
        const EdgeShape *shape = &parts->shapes.items[index];
        WireEdge edge = {shape->curve, parts->first_number + (uint32_t)index};
        trimming->edge_error = greater(trimming->edge_error, shape->error);
        if ((half % 2 && !curve_reverse(ctx, &shape->curve, &edge.curve)) ||
            !ARRAY_PUSH(ctx, wire, edge))
            return false;
    }
    return context_poll(ctx);
}

static bool add_wires(Context *ctx, Trimming *trimming) {
    const BoundedFace *face = trimming->face;
    IndexMap taken = {0};
    for (const uint32_t *first = face->halves; first < face->halves + face->half_count; first++) {
        Wire wire = {0};
        IndexArray loop = {0};
        if (!graph_take_loop(ctx, trimming->graph, *first, &taken, &loop)) return false;
        for (size_t i = 0; i < loop.count; i++)
            if (!add_half(ctx, trimming, loop.items[i], &wire)) return false;
        if (wire.count > 0 && !ARRAY_PUSH(ctx, &trimming->wired.wires, wire)) return false;
    }
    return true;
}

// From the nearest edge that does not end on it.
static double pole_clearance(const Trimming *trimming, Vec3 pole) {
    const BoundedFace *face = trimming->face;
    double clearance = INFINITY, snap = trimming->wired.snap;
    for (const uint32_t *half = face->halves; half < face->halves + face->half_count; half++) {
        const Course *course = &trimming->graph->courses.items[*half / 2];
        if (vec3_distance(course->items->at.point, pole) <= snap ||
            vec3_distance(ARRAY_LAST(course).at.point, pole) <= snap)
            continue;
        for (const Waypoint *at = course->items; at < &ARRAY_LAST(course); at++)
            clearance = lesser(clearance, segment_distance(at->at.point, at[1].at.point, pole));
    }
    return clearance;
}

// About the axis of one of its circles, that circle is a parallel and has an exact trim.
static void turn_sphere(const Trimming *trimming, FaceGeometry *geometry) {
    static const Vec3 OTHER_AXES[] = {{0, 0, 1},  {1, 0, 0},  {0, 1, 0}, {1, 2, 3},
                                      {3, -1, 2}, {-2, 3, 1}, {2, 3, -1}};
    const BoundedFace *face = trimming->face;
    Vec3 axes[MOST_AXES + COUNT_OF(OTHER_AXES)], center = geometry->frame.to_world.origin,
                                                 best = {0};
    size_t count = 0;
    for (size_t i = 0; i < face->half_count && count < MOST_AXES; i++) {
        const EdgeShape *shape = trimming->parts[face->halves[i] / 2].shapes.items;
        if (shape->kind == EDGE_CIRCLE) axes[count++] = vec3_cross(shape->arc.x, shape->arc.y);
    }
    size_t circle_count = count;
    for (size_t i = 0; i < COUNT_OF(OTHER_AXES); i++)
        axes[count++] = OTHER_AXES[i];
    double radius = geometry->surface.circle.radius, widest = -1;
    for (size_t i = 0; i < count && widest < POLE_CLEARANCE * radius; i++) {
        Vec3 axis = vec3_unit(axes[i]);
        double clearance = lesser(pole_clearance(trimming, vec3_add_scaled(center, axis, radius)),
                                  pole_clearance(trimming, vec3_add_scaled(center, axis, -radius)));
        if (i < circle_count && face->half_count == 1) clearance = INFINITY;
        if (clearance > widest) best = axis;
        widest = greater(widest, clearance);
    }
    geometry->frame = frame_of(affine_along(center, best));
}

static bool set_spline(Context *ctx, Context *scratch, Trimming *trimming) {
    const FaceMap *map = trimming->graph->map;
    const MeshFace *face = &trimming->face->mesh_face;
    const Mesh *mesh = &map->boundary->mesh;
    Surface *spline = &trimming->wired.surface;
    Vec3 point =
        support_foot(map->model, face->geometry.support,
                     triangle_center(mesh->positions, &mesh->indices[3 * (size_t)face->triangle]));
    SurfaceFoot foot = {face->geometry.support->uv};
    if (!face_geometry_spline(ctx, map->model, &face->geometry,
                              box_inflate(face->box, map->distances.reach), spline))
        return false;
    if (face->geometry.surface.kind == SURFACE_FREEFORM)
        foot = surface_descend(spline, point, foot.uv);
    else if (!surface_closest_all(scratch, spline, &point, 1, &foot))
        return false;
    SurfaceJet jet = surface_jet(spline, foot.uv, 1);
    trimming->wired.reversed = vec3_dot(surface_normal(spline, foot.uv, &jet),
                                        face_map_tangent(map, face->triangle, point).normal) < 0;
    return true;
}

// Names the primitives of the face and of its first neighbours.
static bool refuse_face(Context *ctx, const Trimming *trimming, double gap) {
    const BoundedFace *face = trimming->face;
    const FaceMap *map = trimming->graph->map;
    uint32_t triangles[MOST_AT_VERTEX] = {face->mesh_face.triangle};
    size_t count = 1;
    for (; count <= face->half_count && count < MOST_AT_VERTEX; count++) {
        uint32_t half = face->halves[count - 1];
        triangles[count] = graph_waypoint(trimming->graph, half, 0)->triangles[(half ^ 1) % 2];
    }
    Vec3 point = face->half_count ? graph_waypoint(trimming->graph, *face->halves, 0)->at.point
                                  : box_center(face->mesh_face.box);
    return gap > 0 ? face_map_refuse_gap(ctx, map, triangles, count, point, gap)
                   : face_map_refuse(ctx, map, triangles, count, point,
                                     "their edges there do not enclose a face");
}

bool graph_trim_face(Context *ctx, const BoundaryGraph *graph, const EdgeParts *parts,
                     const BoundedFace *face, ProjectedFace *trimmed) {
    SCRATCH(scratch, ctx);
    const Distances *distances = &graph->map->distances;
    FaceGeometry geometry = face->mesh_face.geometry;
    double share = TRIM_SHARE * distances->accuracy;
    Trimming trimming = {graph, parts, face,
                         .wired = {.reversed = geometry.sign < 0,
                                   .seam_edge = face->seam_edge,
                                   .snap = share,
                                   .accuracy = 1 / (double)SIGNIFICANCE / SIGNIFICANCE,
                                   .tolerance = share}};
    if (!add_wires(&scratch, &trimming) ||
        (!geometry.is_rigid && !set_spline(ctx, &scratch, &trimming)))
        return false;
    if (geometry.is_rigid && geometry.surface.kind == SURFACE_SPHERE)
        turn_sphere(&trimming, &geometry);
    AnalyticSurface analytic = face_geometry_analytic(&geometry);
    if (analytic.kind == SURFACE_PLANE && geometry.sign < 0) {
        analytic.plane = plane_reversed(analytic.plane);
        trimming.wired.reversed = false;
    }
    trimming.wired.analytic = geometry.is_rigid ? &analytic : NULL;
    if (!face_project(ctx, &trimming.wired, trimmed)) {
        if (ctx->failure->status != STATUS_INVALID) return false;
        failure_clear(ctx->failure);
        return refuse_face(ctx, &trimming, 0);
    }
    trimmed->max_gap = greater(2 * trimmed->max_gap, trimmed->max_gap + trimming.edge_error);
    if (trimmed->max_gap > distances->tolerance)
        return refuse_face(ctx, &trimming, trimmed->max_gap);
    return !trimmed->is_backward || refuse_face(ctx, &trimming, 0);
}
