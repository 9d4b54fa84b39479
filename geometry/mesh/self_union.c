// Edges and segments are divided where they cross the mesh, and a ray from the longest piece of
// each gives the winding numbers along it. The pieces with 0 in front outline what is kept of each
// triangle. Triangles that nothing crosses are settled a whole patch at a time. See Zhou, Grinspun,
// Zorin and Jacobson, "Mesh arrangements for solid geometry" (2016).
#include "geometry/mesh/self_union.h"

#include "geometry/base/buckets.h"
#include "geometry/base/disjoint_sets.h"
#include "geometry/base/random.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/polygon_mesh.h"
#include "geometry/mesh/self_crossings.h"
#include "geometry/mesh/winding.h"

// How many snaps a point may move, should snapping not settle otherwise.
#define MOST_SNAPS_MOVED 4096

typedef struct Uniting {
    SelfCrossings crossings;
    bool *is_open;           // for each triangle: it is crossed or abutted, and so is filled afresh
    size_t next_division;    // lines are traced in the order of their numbers
    DirectedEdgeArray edges; // of what is kept of the open triangles
    PolygonMesh result;
} Uniting;

// A ray along +z from a point that lies on two triangles.
typedef struct Ray {
    const SelfCrossings *crossings;
    TrianglePair own;
    DoubleDouble3 from, to;
} Ray;

// 1 if the ray leaves through the triangle, -1 if it enters, and otherwise 0. Doubles decide
// wherever the perturbation cannot matter.
static int triangle_crossing(const Ray *ray, uint32_t triangle, Box box) {
    const Mesh *mesh = ray->crossings->mesh;
    Vec3 at = dd_vec_round(&ray->from), offsets[3];
    for (size_t k = 0; k < 3; k++)
        offsets[k] = vec3_sub(mesh->positions[mesh->indices[3 * (size_t)triangle + k]], at);
    double snap = ray->crossings->snap, extent = vec3_magnitude(box_size(box)) + snap;
    double margin = ESTIMATE_MARGIN * snap * extent, volume = 0;
    Interval areas = interval_empty();
    for (size_t k = 0; k < 3; k++) {
        double area = vec2_cross(vec3_xy(offsets[(k + 1) % 3]), vec3_xy(offsets[(k + 2) % 3]));
        areas = interval_include(areas, area);
        volume += fabs(area) * offsets[k].z;
    }
    if (areas.low < -margin && areas.high > margin) return 0;
    if ((areas.low > margin || areas.high < -margin) &&
        fabs(volume) > margin * (extent + fabs(offsets->z)))
        return volume < 0 ? 0 : areas.low > 0 ? 1 : -1;
    PreciseFacet facet = perturbed_triangle(ray->crossings, triangle);
    Piercing piercing;
    return !pierce_facet(&facet, &ray->from, &ray->to, &piercing) ? 0 : piercing.enters ? -1 : 1;
}

static int leaf_crossings(const void *data, uint32_t item) {
    const Ray *ray = data;
    const Mesh *mesh = ray->crossings->mesh;
    Box line = box_inflate(box_between(dd_vec_round(&ray->from), dd_vec_round(&ray->to)),
                           ray->crossings->snap);
    size_t end = size_min(((size_t)item + 1) * TRIANGLES_PER_LEAF, mesh->triangle_count);
    int sum = 0;
    for (uint32_t i = item * TRIANGLES_PER_LEAF; i < end; i++) {
        Box box = triangle_box(mesh->positions, &mesh->indices[3 * (size_t)i]);
        if (i != ray->own.first && i != ray->own.second && box_overlaps(line, box))
            sum += triangle_crossing(ray, i, box);
    }
    return sum;
}

// An edge or a segment.
typedef struct MeshLine {
    TrianglePair triangles;
    uint32_t ends[2];
    bool is_edge;
    int depth; // by how much the winding number just above it exceeds that in front of both
} MeshLine;

static int winding_in_front(const SelfCrossings *crossings, const MeshLine *line, DoubleDouble t) {
    DoubleDouble3 from = perturbed_point(crossings, line->ends[0]);
    DoubleDouble3 to = perturbed_point(crossings, line->ends[1]);
    Ray ray = {crossings, line->triangles, dd_vec_lerp(&from, &to, t)};
    Box bounds = crossings->tree.nodes->box;
    ray.to = ray.from;
    ray.to.z = (DoubleDouble){bounds.max.z + box_diagonal(bounds), 0};
    return winding_number(&crossings->tree, dd_vec_round(&ray.from), leaf_crossings, &ray) -
           line->depth;
}

// Where just one of its triangles faces down, the space above a concave edge is behind the surface.
static MeshLine edge_line(const SelfCrossings *crossings, uint32_t edge) {
    const uint32_t *indices = crossings->mesh->indices;
    uint32_t twin = crossings->twins[edge];
    PreciseFacet own = perturbed_triangle(crossings, edge / 3);
    PreciseFacet other = perturbed_triangle(crossings, twin / 3);
    int downward = (own.normal.z.high < 0) + (other.normal.z.high < 0);
    bool is_concave = dd_height(&own, &other.corners[half_edge_previous(twin) % 3]).high > 0;
    return (MeshLine){
        {edge / 3, twin / 3}, {indices[edge], indices[twin]}, true, downward + is_concave >= 2};
}

static MeshLine segment_line(const SelfCrossings *crossings, SelfSegment segment) {
    int downward = (perturbed_triangle(crossings, segment.triangles.first).normal.z.high < 0) +
                   (perturbed_triangle(crossings, segment.triangles.second).normal.z.high < 0);
    return (MeshLine){segment.triangles, {segment.ends[0], segment.ends[1]}, false, downward};
}

// Adds a piece that has what is kept of the first triangle on its left.
static bool add_piece(Context *ctx, Uniting *job, TrianglePair sides, uint32_t from, uint32_t to) {
    return (!job->is_open[sides.first] ||
            ARRAY_PUSH(ctx, &job->edges, (DirectedEdge){from, to, sides.first})) &&
           (!job->is_open[sides.second] ||
            ARRAY_PUSH(ctx, &job->edges, (DirectedEdge){to, from, sides.second}));
}

// The winding number in front of a line's first piece. The longest piece is the likeliest to be
// clear of other triangles.
static int first_winding(const SelfCrossings *crossings, const MeshLine *line, size_t first,
                         size_t end) {
    DoubleDouble from = {0}, middle = {0};
    double longest = -1;
    int rise = 0, rise_before = 0;
    for (size_t i = first; i <= end; i++) {
        DoubleDouble to = i < end ? crossings->divisions.items[i].t : (DoubleDouble){1, 0};
        if (to.high - from.high > longest) {
            longest = to.high - from.high;
            middle = dd_mul(dd_add(from, to), (DoubleDouble){0.5});
            rise_before = rise;
        }
        if (i < end) rise += crossings->divisions.items[i].enters ? 1 : -1;
        from = to;
    }
    return winding_in_front(crossings, line, middle) - rise_before;
}

// At a segment, each triangle is kept either in front of the other, or behind it, or not at all.
static bool trace_line(Context *ctx, Uniting *job, uint32_t number, MeshLine line) {
    const SelfCrossings *crossings = &job->crossings;
    size_t first = job->next_division, end = first;
    while (end < crossings->divisions.count && crossings->divisions.items[end].line == number)
        end++;
    job->next_division = end;
    int winding = first_winding(crossings, &line, first, end);
    uint32_t from = line.ends[0];
    for (size_t i = first; i <= end; i++) {
        Division to = i < end ? crossings->divisions.items[i] : (Division){number, line.ends[1]};
        if (!context_poll(ctx) ||
            (winding == (line.is_edge ? 0 : -1) &&
             !add_piece(ctx, job, line.triangles, from, to.point)) ||
            (winding == 0 && !line.is_edge && !add_piece(ctx, job, line.triangles, to.point, from)))
            return false;
        winding += to.enters ? 1 : -1;
        from = to.point;
    }
    return true;
}

static bool trace_outlines(Context *ctx, Uniting *job) {
    const SelfCrossings *crossings = &job->crossings;
    uint32_t edge_count = (uint32_t)(3 * crossings->mesh->triangle_count);
    for (uint32_t edge = 0; edge < edge_count; edge++) {
        uint32_t twin = crossings->twins[edge];
        if (edge < twin && (job->is_open[edge / 3] || job->is_open[twin / 3]) &&
            !trace_line(ctx, job, edge, edge_line(crossings, edge)))
            return false;
    }
    for (uint32_t i = 0; i < crossings->segments.count; i++)
        if (!trace_line(ctx, job, edge_count + i,
                        segment_line(crossings, crossings->segments.items[i])))
            return false;
    return true;
}

// A patch is named by its lowest triangle, which is therefore settled before the rest.
static bool keep_whole_triangles(Context *ctx, Uniting *job) {
    const SelfCrossings *crossings = &job->crossings;
    const Mesh *mesh = crossings->mesh;
    bool *is_kept = NEW(ctx, bool, mesh->triangle_count);
    DisjointSets patches;
    if (!is_kept || !sets_create(ctx, mesh->triangle_count, &patches)) return false;
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        uint32_t twin = crossings->twins[edge];
        if (edge < twin && !job->is_open[edge / 3] && !job->is_open[twin / 3])
            sets_join(patches, edge / 3, twin / 3);
    }
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        if (job->is_open[i]) continue;
        uint32_t first = sets_find(patches, i);
        if (first == i) {
            MeshLine line = edge_line(crossings, 3 * i);
            is_kept[i] = winding_in_front(crossings, &line, (DoubleDouble){0.5}) == 0;
        }
        const uint32_t *corners = &mesh->indices[3 * (size_t)i];
        Triangle triangle = {{corners[0], corners[1], corners[2]}, i};
        if (!context_poll(ctx) ||
            (is_kept[first] && !ARRAY_PUSH(ctx, &job->result.triangles, triangle)))
            return false;
    }
    return true;
}

// The polygon is seen as its largest triangle is. Its edges must form loops.
static bool add_polygon(Context *ctx, Uniting *job, const uint32_t *members, size_t count) {
    const Mesh *mesh = job->crossings.mesh;
    const uint32_t *largest = mesh->indices;
    size_t first = job->result.edges.count;
    uint64_t balance = 0;
    double area = -1;
    for (size_t i = 0; i < count; i++) {
        DirectedEdge edge = job->edges.items[members[i]];
        const uint32_t *corners = &mesh->indices[3 * (size_t)edge.source];
        double own_area = vec3_magnitude(triangle_cross(mesh->positions, corners));
        if (own_area > area) largest = corners;
        area = greater(area, own_area);
        balance += hash_bits(index_pair(edge.source, edge.from)) -
                   hash_bits(index_pair(edge.source, edge.to));
        if (!ARRAY_PUSH(ctx, &job->result.edges, edge)) return false;
    }
    if (balance != 0) return fail_self_crossing(ctx, triangle_center(mesh->positions, largest));
    return polygon_mesh_end_polygon(ctx, &job->result, first,
                                    triangle_axis(mesh->positions, largest));
}

// Triangles that abut share a polygon, where they cancel.
static bool add_polygons(Context *ctx, Uniting *job) {
    const TrianglePairArray *abutments = &job->crossings.abutments;
    size_t triangle_count = job->crossings.mesh->triangle_count;
    uint32_t *keys = NEW(ctx, uint32_t, job->edges.count);
    DisjointSets planes;
    Buckets polygons;
    if (!keys || !sets_create(ctx, triangle_count, &planes)) return false;
    for (size_t i = 0; i < abutments->count; i++)
        sets_join(planes, abutments->items[i].first, abutments->items[i].second);
    for (size_t i = 0; i < job->edges.count; i++)
        keys[i] = sets_find(planes, job->edges.items[i].source);
    if (!buckets_create(ctx, keys, job->edges.count, triangle_count, &polygons)) return false;
    for (size_t i = 0; i < triangle_count; i++)
        if (bucket_size(polygons, i) > 0 &&
            !add_polygon(ctx, job, bucket_items(polygons, i), bucket_size(polygons, i)))
            return false;
    return true;
}

static bool open_triangles(Context *ctx, Uniting *job) {
    const SelfCrossings *crossings = &job->crossings;
    bool *is_open = job->is_open = NEW_ZEROED(ctx, bool, crossings->mesh->triangle_count);
    if (!is_open) return false;
    for (size_t i = 0; i < crossings->segments.count; i++) {
        TrianglePair pair = crossings->segments.items[i].triangles;
        is_open[pair.first] = is_open[pair.second] = true;
    }
    for (size_t i = 0; i < crossings->abutments.count; i++) {
        TrianglePair pair = crossings->abutments.items[i];
        is_open[pair.first] = is_open[pair.second] = true;
    }
    return true;
}

// A triangle with no width has no plane, even in wide arithmetic. Snapping splits its neighbour at
// its middle corner, and it vanishes.
static bool remove_slivers(Context *ctx, double snap, Mesh *mesh, uint32_t **sources) {
    bool has_slivers = mesh->triangle_count == 2;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        has_slivers |= triangle_is_sliver(mesh->positions, &mesh->indices[3 * i], snap / 2);
    if (!has_slivers) return context_check_time(ctx);

    SCRATCH(scratch, ctx);
    PolygonMesh result = {snap, MOST_SNAPS_MOVED * snap};
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (!ARRAY_PUSH(&scratch, &result.points, mesh->positions[i])) return false;
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = &mesh->indices[3 * (size_t)i];
        Triangle triangle = {{corners[0], corners[1], corners[2]}, i};
        size_t first = result.edges.count;
        if (!(triangle_is_sliver(mesh->positions, corners, snap / 2)
                  ? edges_add_triangle(&scratch, &result.edges, triangle) &&
                        polygon_mesh_end_polygon(&scratch, &result, first,
                                                 triangle_axis(mesh->positions, corners))
                  : ARRAY_PUSH(&scratch, &result.triangles, triangle)))
            return false;
    }
    return polygon_mesh_finish(&scratch, &result) &&
           polygon_mesh_write(ctx, &result, mesh, sources);
}

bool mesh_self_union(Context *ctx, double snap, Mesh *mesh, uint32_t **sources) {
    SCRATCH(scratch, ctx);
    Uniting job = {.result = {snap, MOST_SNAPS_MOVED * snap}};
    *sources = NULL;
    if (!remove_slivers(ctx, snap, mesh, sources) ||
        !mesh_self_crossings(&scratch, mesh, snap, &job.crossings))
        return false;
    if (job.crossings.segments.count + job.crossings.abutments.count == 0) return true;
    job.result.points = job.crossings.points;
    return open_triangles(&scratch, &job) && trace_outlines(&scratch, &job) &&
           keep_whole_triangles(&scratch, &job) && add_polygons(&scratch, &job) &&
           polygon_mesh_finish(&scratch, &job.result) &&
           polygon_mesh_write(ctx, &job.result, mesh, sources);
}

bool mesh_self_union_within(Context *ctx, Interval snaps, Mesh *mesh, uint32_t **sources) {
    Mesh given = *mesh;
    if (mesh_self_union(ctx, snaps.low, mesh, sources)) return true;
    if (ctx->failure->status != STATUS_NOT_CONVERGED || snaps.high <= snaps.low) return false;
    failure_clear(ctx->failure);
    *mesh = given;
    return mesh_self_union(ctx, snaps.high, mesh, sources);
}
