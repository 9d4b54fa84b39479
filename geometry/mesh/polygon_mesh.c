// Building polygons, and the steps from snapped outlines to triangles.
#include "geometry/mesh/polygon_mesh.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/base/pace.h"
#include "geometry/base/parallel.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/manifold.h"

#define FEW_EDGES 16 // up to which a search beats a hash table
#define POLYGONS_PER_TASK 512

// A polygon with more edges than this is worth a task of its own.
#define MANY_EDGES 512

static int by_source_then_edge(const void *first, const void *second) {
    const DirectedEdge *a = first, *b = second;
    if (a->source != b->source) return a->source < b->source ? -1 : 1;
    uint64_t a_key = edge_key(a->from, a->to), b_key = edge_key(b->from, b->to);
    return a_key != b_key ? (a_key < b_key ? -1 : 1) : compare_numbers(a->from, b->from);
}

static bool cancel(DirectedEdge a, DirectedEdge b) {
    return a.from == b.to && a.to == b.from && a.source == b.source;
}

// Returns how many edges are left. Sorting a long list puts each next to those that cancel it.
static size_t cancel_edges(DirectedEdge *edges, size_t count) {
    bool is_long = count > FEW_EDGES;
    if (is_long) qsort(edges, count, sizeof *edges, by_source_then_edge);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        size_t match = is_long && kept > 0 ? kept - 1 : 0;
        while (match < kept && !cancel(edges[match], edges[i]))
            match++;
        if (match < kept)
            edges[match] = edges[--kept];
        else
            edges[kept++] = edges[i];
    }
    return kept;
}

bool polygon_mesh_end_polygon(Context *ctx, PolygonMesh *polygon_mesh, size_t first, int axis) {
    if (first == polygon_mesh->edges.count) return true;
    size_t count =
        cancel_edges(&polygon_mesh->edges.items[first], polygon_mesh->edges.count - first);
    polygon_mesh->edges.count = first + count;
    PlanarPolygon polygon = {.first = (uint32_t)first, .count = (uint32_t)count, .axis = axis};
    return context_poll(ctx) && (count == 0 || ARRAY_PUSH(ctx, &polygon_mesh->polygons, polygon));
}

bool edges_add_triangle(Context *ctx, DirectedEdgeArray *edges, Triangle triangle) {
    if (!ARRAY_RESERVE(ctx, edges, 3)) return false;
    for (uint32_t k = 0; k < 3; k++)
        edges->items[edges->count++] = (DirectedEdge){
            triangle.corners[k], triangle.corners[half_edge_next(k)], triangle.source};
    return true;
}

int triangle_axis(const Vec3 *points, const uint32_t *corners) {
    Vec3 cross = triangle_cross(points, corners), size = box_size(triangle_box(points, corners));
    if (vec3_magnitude(cross) > ROUNDING_GAP * square(vec3_magnitude(size)))
        return dominant_axis(cross);
    return (dominant_axis(size) + 1) % 3;
}

bool edges_have_one_source(const DirectedEdge *edges, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (edges[i].source != edges->source) return false;
    return true;
}

static int by_source(const void *first, const void *second) {
    return compare_numbers(((const Triangle *)first)->source, ((const Triangle *)second)->source);
}

// Appends a polygon for what shows of each source in this one.
static bool part_sources(Context *ctx, Context *scratch, PolygonMesh *polygon_mesh,
                         PlanarPolygon polygon) {
    TriangleArray triangles = {0};
    if (!polygon_fill(scratch, polygon_mesh, polygon, FILL_SIGNED, &triangles)) return false;
    if (triangles.items)
        qsort(triangles.items, triangles.count, sizeof *triangles.items, by_source);
    for (size_t i = 0, first = polygon_mesh->edges.count; triangles.items && i < triangles.count;
         i++) {
        if (!edges_add_triangle(ctx, &polygon_mesh->edges, triangles.items[i])) return false;
        if (i + 1 < triangles.count && triangles.items[i + 1].source == triangles.items[i].source)
            continue;
        if (!polygon_mesh_end_polygon(ctx, polygon_mesh, first, polygon.axis)) return false;
        first = polygon_mesh->edges.count;
    }
    return true;
}

static bool part_all_sources(Context *ctx, PolygonMesh *polygon_mesh) {
    for (size_t i = 0, count = polygon_mesh->polygons.count; i < count; i++) {
        PlanarPolygon polygon = polygon_mesh->polygons.items[i];
        if (edges_have_one_source(&polygon_mesh->edges.items[polygon.first], polygon.count))
            continue;
        Context scratch = context_scratch(ctx);
        bool ok = part_sources(ctx, &scratch, polygon_mesh, polygon);
        context_release(&scratch);
        if (!ok) return false;
        polygon_mesh->polygons.items[i].count = 0;
    }
    return true;
}

// What a point is joined to, while that is at most two others.
typedef struct Links {
    uint32_t others[2];
    uint8_t count;
    bool is_corner, is_dropped;
} Links;

static void add_link(Links *links, uint32_t other) {
    for (int k = 0; k < links->count; k++)
        if (links->others[k] == other) return;
    if (links->count == 2)
        links->is_corner = true;
    else
        links->others[links->count++] = other;
}

static void relink(Links *links, uint32_t old, uint32_t other) {
    if (!links->is_corner) links->others[links->others[0] != old] = other;
}

static Links *link_points(Context *ctx, const PolygonMesh *polygon_mesh) {
    Links *links = NEW_ZEROED(ctx, Links, polygon_mesh->points.count);
    for (size_t i = 0; links && i < polygon_mesh->triangles.count; i++) {
        if (!context_pace(ctx, i)) return NULL;
        for (int k = 0; k < 3; k++)
            links[polygon_mesh->triangles.items[i].corners[k]].is_corner = true;
    }
    for (size_t i = 0; links && i < polygon_mesh->polygons.count; i++) {
        PlanarPolygon polygon = polygon_mesh->polygons.items[i];
        for (size_t k = polygon.first; k < polygon.first + polygon.count; k++) {
            DirectedEdge edge = polygon_mesh->edges.items[k];
            add_link(&links[edge.from], edge.to);
            add_link(&links[edge.to], edge.from);
        }
    }
    return links;
}

// Drops points one at a time, each measured against its neighbours that remain.
static void drop_straight_points(const PolygonMesh *polygon_mesh, Links *links, Links *remaining) {
    const Vec3 *points = polygon_mesh->points.items;
    for (uint32_t i = 0; i < polygon_mesh->points.count; i++) {
        if (links[i].is_corner || links[i].count != 2) continue;
        uint32_t a = remaining[i].others[0], b = remaining[i].others[1];
        if (a == b || segment_distance(points[a], points[b], points[i]) > polygon_mesh->snap / 2)
            continue;
        links[i].is_dropped = true;
        relink(&remaining[a], i, b);
        relink(&remaining[b], i, a);
    }
}

static void skip_dropped_points(PolygonMesh *polygon_mesh, const Links *links,
                                PlanarPolygon *polygon) {
    DirectedEdge *edges = &polygon_mesh->edges.items[polygon->first];
    uint32_t kept = 0;
    for (size_t i = 0; i < polygon->count; i++) {
        DirectedEdge edge = edges[i];
        if (links[edge.from].is_dropped) continue;
        for (uint32_t last = edge.from; links[edge.to].is_dropped;) {
            uint32_t next = links[edge.to].others[links[edge.to].others[0] == last];
            last = edge.to;
            edge.to = next;
        }
        edges[kept++] = edge;
    }
    if (kept < polygon->count) polygon->count = (uint32_t)cancel_edges(edges, kept);
}

static bool straighten(Context *ctx, PolygonMesh *polygon_mesh) {
    Links *links = link_points(ctx, polygon_mesh);
    Links *remaining = links ? NEW_COPY(ctx, Links, links, polygon_mesh->points.count) : NULL;
    if (!remaining || !context_check_time(ctx)) return false;
    drop_straight_points(polygon_mesh, links, remaining);
    for (size_t i = 0; i < polygon_mesh->polygons.count; i++) {
        if (!context_poll(ctx)) return false;
        skip_dropped_points(polygon_mesh, links, &polygon_mesh->polygons.items[i]);
    }
    return true;
}

typedef struct Batch {
    size_t first, end;
    TriangleArray triangles;
} Batch;

typedef struct Filling {
    const PolygonMesh *polygon_mesh;
    ARRAY(Batch) batches;
} Filling;

static bool fill_batch(Context *ctx, void *job, size_t index) {
    Filling *filling = job;
    Batch *batch = &filling->batches.items[index];
    for (size_t i = batch->first; i < batch->end; i++)
        if (!polygon_fill(ctx, filling->polygon_mesh, filling->polygon_mesh->polygons.items[i],
                          FILL_SIGNED, &batch->triangles))
            return false;
    return true;
}

static bool fill_polygons(Context *ctx, Context *scratch, PolygonMesh *polygon_mesh) {
    Filling filling = {.polygon_mesh = polygon_mesh};
    for (size_t first = 0, end = 1; end <= polygon_mesh->polygons.count; end++) {
        if (end < polygon_mesh->polygons.count && end - first < POLYGONS_PER_TASK &&
            polygon_mesh->polygons.items[end - 1].count < MANY_EDGES)
            continue;
        if (!ARRAY_PUSH(scratch, &filling.batches, (Batch){.first = first, .end = end}))
            return false;
        first = end;
    }
    if (!parallel_for(scratch, filling.batches.count, fill_batch, &filling)) return false;
    for (size_t i = 0; i < filling.batches.count; i++) {
        const TriangleArray *triangles = &filling.batches.items[i].triangles;
        if (triangles->count == 0) continue;
        if (!ARRAY_RESERVE(ctx, &polygon_mesh->triangles, triangles->count)) return false;
        memcpy(&polygon_mesh->triangles.items[polygon_mesh->triangles.count], triangles->items,
               triangles->count * sizeof(Triangle));
        polygon_mesh->triangles.count += triangles->count;
    }
    polygon_mesh->polygons.count = polygon_mesh->edges.count = 0;
    return true;
}

bool polygon_mesh_finish(Context *ctx, PolygonMesh *polygon_mesh) {
    if (polygon_mesh->polygons.count == 0) return true;
    SCRATCH(scratch, ctx);
    // Straightening first leaves snapping far less to look at.
    return straighten(&scratch, polygon_mesh) && polygon_mesh_snap(ctx, polygon_mesh) &&
           part_all_sources(ctx, polygon_mesh) && straighten(&scratch, polygon_mesh) &&
           fill_polygons(ctx, &scratch, polygon_mesh);
}

// Leaves out the pairs of triangles that lie back to back and touch nothing else. `*sources` names
// what the sources of the result stand for, unless it is NULL.
bool polygon_mesh_write(Context *ctx, const PolygonMesh *result, Mesh *mesh, uint32_t **sources) {
    SCRATCH(scratch, ctx);
    const Triangle *triangles = result->triangles.items;
    const uint32_t *earlier = *sources;
    size_t count = result->triangles.count, kept = 0;
    uint32_t *twins = NEW(&scratch, uint32_t, 3 * count), *indices = NEW(ctx, uint32_t, 3 * count);
    *mesh = (Mesh){result->points.count, count, 0, result->points.items, .indices = indices};
    *sources = NEW(ctx, uint32_t, count);
    if (!twins || !indices || !*sources) return false;
    for (size_t i = 0; i < 3 * count; i++)
        indices[i] = triangles[i / 3].corners[i % 3];
    if (!mesh_make_manifold(ctx, mesh, twins)) return false;

    for (size_t i = 0; i < count; i++) {
        if (twins[3 * i] / 3 == twins[3 * i + 1] / 3) continue;
        for (size_t k = 0; k < 3; k++)
            indices[3 * kept + k] = indices[3 * i + k];
        (*sources)[kept++] = earlier ? earlier[triangles[i].source] : triangles[i].source;
    }
    mesh->triangle_count = kept;
    return kept == count || mesh_make_manifold(ctx, mesh, twins);
}
