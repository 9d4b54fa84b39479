// The stages of meshing, in order. Those that take a smooth face or an edge at a time run in
// parallel, and their results are joined in order.
#include "geometry/brep/tessellate/tessellate.h"

#include <string.h>

#include "geometry/base/parallel.h"
#include "geometry/brep/tessellate/arc_outline.h"
#include "geometry/brep/tessellate/fill.h"
#include "geometry/brep/tessellate/untangle.h"

// Bounds are computed with rounding of their own, of a few units in the coordinates' last place.
#define FINEST_TOLERANCE (32 * DBL_EPSILON)

// A smooth face this much flatter than the tolerance needs no proof of each triangle.
#define FLAT_SHARE 0.5

// How often smooth faces are filled again, with the segments under flipped triangles divided.
#define REFILLS 3

static bool size_smooth(Context *ctx, void *job, size_t index) {
    const Mesher *mesher = job;
    const SmoothFace *smooth = &mesher->smooth_faces.items[index];
    Sizing *sizing = &mesher->sizings[index];
    Bands *bands = &mesher->bands[index];
    if (!bands_create(ctx, smooth, mesher->options, bands, sizing) ||
        (!bands->revolved && !smooth_face_sizing(ctx, smooth, mesher->options, sizing)))
        return FAIL_WITHIN(ctx, "/%zu", smooth->source);
    mesher->flatness[index] = smooth->is_parallelogram ? 0 : (double)INFINITY;
    if (sizing->count > 1 || smooth->is_parallelogram || bands->revolved) return true;
    SCRATCH(scratch, ctx);
    double flatness = smooth_face_flatness(&(Workspace){&scratch}, smooth, smooth->box);
    if (flatness <= FLAT_SHARE * mesher->options->tolerance) mesher->flatness[index] = flatness;
    return context_ok(ctx);
}

static bool size_smooths(Context *ctx, Mesher *mesher) {
    size_t count = mesher->smooth_faces.count;
    mesher->sizings = NEW(ctx, Sizing, count);
    mesher->flatness = NEW(ctx, double, count);
    mesher->bands = NEW(ctx, Bands, count);
    return mesher->sizings && mesher->bands && mesher->flatness &&
           parallel_for(ctx, count, size_smooth, mesher);
}

static bool check_reachable(Context *ctx, const Mesher *mesher) {
    double tolerance = mesher->options->tolerance, segments = 0, magnitude = 0;
    for (size_t i = 0; i < mesher->stitching.edge_count; i++) {
        const ModelEdge *edge = &mesher->stitching.edges[i];
        magnitude = greater(magnitude, box_magnitude(edge->sides->lifted->box));
        if (!edge->is_point) segments += outline_estimate(edge, tolerance);
        if (!context_poll(ctx)) return false;
    }
    return context_allow_triangles(ctx, segments) &&
           (tolerance >= FINEST_TOLERANCE * magnitude ||
            FAIL(ctx, STATUS_NOT_CONVERGED,
                 "a tolerance of %.3g is lost in the rounding of coordinates as large as %.3g",
                 tolerance, magnitude));
}

static bool trace_edges(Context *ctx, void *job, size_t begin, size_t end) {
    const Mesher *mesher = job;
    for (size_t i = begin; i < end; i++) {
        const ModelEdge *edge = &mesher->stitching.edges[i];
        EdgeOutline *outline = &mesher->outlines[i];
        *outline = (EdgeOutline){0};
        if (!arc_outline_trace(ctx, mesher, edge, outline))
            return FAIL_WITHIN(ctx, "/%zu", edge->sides->lifted->smooth->source);
        if (outline->points.count == 0 && !outline_trace(ctx, mesher, edge, outline)) return false;
    }
    return true;
}

static bool trace_outlines(Context *ctx, Mesher *mesher) {
    const Stitching *stitching = &mesher->stitching;
    mesher->outlines = NEW(ctx, EdgeOutline, stitching->edge_count);
    mesher->smooth_sides = NEW_ZEROED(ctx, IndexArray, mesher->smooth_faces.count);
    if (!mesher->outlines || !mesher->smooth_sides) return false;
    for (uint32_t i = 0; i < stitching->side_count; i++) {
        size_t smooth = mesher_smooth_index(mesher, stitching->sides[i].lifted->smooth);
        if (!ARRAY_PUSH(ctx, &mesher->smooth_sides[smooth], i)) return false;
    }
    return parallel_ranges(ctx, stitching->edge_count, 8, trace_edges, mesher);
}

typedef struct Fills {
    const Mesher *mesher;
    SmoothFaceMesh *meshes;
    Revision revision;
    atomic_size_t triangle_count;
} Fills;

static bool fill_smooth(Context *ctx, void *job, size_t index) {
    Fills *fills = job;
    if (!fills->revision.unfilled[index]) return true;
    fills->revision.unfilled[index] = false;
    atomic_fetch_sub(&fills->triangle_count, fills->meshes[index].mesh.triangle_count);
    if (!smooth_face_fill(ctx, fills->mesher, index, &fills->meshes[index]))
        return FAIL_WITHIN(ctx, "/%zu", fills->mesher->smooth_faces.items[index].source);
    fills->revision.coarse[index] = fills->meshes[index].coarse;

    // The running total depends on timing, so the error does not quote it.
    size_t count = fills->meshes[index].mesh.triangle_count;
    size_t total = atomic_fetch_add(&fills->triangle_count, count) + count;
    return context_allow_triangles(ctx, (double)size_min(total, ctx->budget->limits.triangles + 1));
}

static void append_mesh(Mesh *mesh, const Mesh *part) {
    size_t first = mesh->vertex_count, count = part->vertex_count;
    memcpy(mesh->positions + first, part->positions, count * sizeof(Vec3));
    memcpy(mesh->normals + first, part->normals, count * sizeof(Vec3));
    memcpy(mesh->uvs + first, part->uvs, count * sizeof(Vec2));
    for (size_t i = 0; i < 3 * part->triangle_count; i++)
        mesh->indices[3 * mesh->triangle_count + i] = (uint32_t)first + part->indices[i];
    mesh->vertex_count += count;
    mesh->triangle_count += part->triangle_count;
}

static bool join_meshes(Context *ctx, const Fills *fills, Mesh *mesh) {
    const SmoothFaceList *smooth_faces = &fills->mesher->smooth_faces;
    size_t vertex_count = 0, face_count = smooth_faces->face_count;
    for (size_t i = 0; i < smooth_faces->count; i++)
        vertex_count += fills->meshes[i].mesh.vertex_count;
    *mesh = (Mesh){.group_count = face_count,
                   .positions = NEW(ctx, Vec3, vertex_count),
                   .normals = NEW(ctx, Vec3, vertex_count),
                   .uvs = NEW(ctx, Vec2, vertex_count),
                   .indices = NEW(ctx, uint32_t, 3 * fills->triangle_count),
                   .groups = NEW(ctx, MeshGroup, face_count)};
    if (!context_ok(ctx)) return false;
    for (size_t face = 0, smooth = 0; face < face_count; face++) {
        size_t first = mesh->triangle_count;
        for (; smooth < smooth_faces->count && smooth_faces->items[smooth].source == face; smooth++)
            append_mesh(mesh, &fills->meshes[smooth].mesh);
        mesh->groups[face] = (MeshGroup){first, mesh->triangle_count - first, NO_INDEX};
    }
    return true;
}

static void sum_up(const Fills *fills, Tessellation *result) {
    const Mesher *mesher = fills->mesher;
    result->error_bound = 0;
    result->max_gap = mesher->stitching.max_gap;
    for (size_t i = 0; i < mesher->smooth_faces.count; i++)
        result->error_bound = greater(result->error_bound, fills->meshes[i].error_bound);
    for (size_t i = 0; i < mesher->stitching.edge_count; i++) {
        const EdgeOutline *outline = &mesher->outlines[i];
        result->max_gap = greater(result->max_gap, outline->max_gap);
        for (size_t k = 0; k < outline->errors.count; k++)
            result->error_bound = greater(result->error_bound, outline->errors.items[k]);
    }
}

// Whether a face only meets itself there, as at a seam or where it was cut into smooth faces.
static bool is_inside_face(const ModelEdge *edge) {
    for (size_t i = 1; i < edge->side_count; i++)
        if (edge->sides[i].lifted->smooth->source != edge->sides->lifted->smooth->source)
            return false;
    return edge_balance(edge, NULL) == 0;
}

static bool list_edges(Context *ctx, const Mesher *mesher, EdgePolylines *edges) {
    *edges = (EdgePolylines){0};
    for (size_t i = 0; mesher->options->lists_edges && i < mesher->stitching.edge_count; i++) {
        if (is_inside_face(&mesher->stitching.edges[i])) continue;
        const Vec3Array *points = &mesher->outlines[i].points;
        EdgePolyline line = {points->count, NEW_COPY(ctx, Vec3, points->items, points->count)};
        if (!line.points || !ARRAY_PUSH(ctx, edges, line)) return false;
    }
    return true;
}

static bool fill_smooths(Context *ctx, Fills *fills) {
    size_t count = fills->mesher->smooth_faces.count;
    fills->meshes = NEW_ZEROED(ctx, SmoothFaceMesh, count);
    if (!fills->meshes || !revision_create(ctx, fills->mesher, &fills->revision)) return false;
    bool changed = true;
    for (int round = 0; changed; round++) {
        changed = false;
        if (!revision_untangle(ctx, &fills->revision) ||
            !parallel_for(ctx, count, fill_smooth, fills) ||
            (round < REFILLS && !revision_apply(ctx, &fills->revision, &changed)))
            return false;
    }
    return true;
}

bool smooth_faces_tessellate(Context *ctx, const SmoothFaceList *smooth_faces,
                             const MeshOptions *options, Tessellation *result) {
    SCRATCH(scratch, ctx);
    Mesher mesher = {options, *smooth_faces};
    Fills fills = {&mesher};
    bool ok =
        size_smooths(&scratch, &mesher) &&
        smooth_faces_stitch(&scratch, smooth_faces, options->stitch_tolerance, &mesher.stitching) &&
        check_reachable(&scratch, &mesher) && trace_outlines(&scratch, &mesher) &&
        fill_smooths(&scratch, &fills) && join_meshes(ctx, &fills, &result->mesh) &&
        list_edges(ctx, &mesher, &result->edges);
    if (ok) sum_up(&fills, result);
    return ok;
}
