// Taking the perturbation away leaves strips of no width and walls of no thickness. Snapping closes
// the strips. The two faces of a wall are put in one polygon, where they cancel. Polygons that
// nothing has touched keep their facets.
#include "geometry/solid/boolean/mend.h"

#include <string.h>

#include "geometry/base/buckets.h"
#include "geometry/base/disjoint_sets.h"
#include "geometry/base/pace.h"
#include "geometry/base/random.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/polygon_mesh.h"

// The share of the tolerance that snapping may use as a last resort.
#define MAX_MOVE (1.0 / 32)

typedef struct Mending {
    const Soup *soup;
    const Selection *selection;
    bool *shows;              // for each facet: some of it is kept
    bool *is_open;            // for each polygon: it is to be triangulated afresh
    DisjointSets planes;      // of polygons
    DirectedEdgeArray edges;  // of open polygons; their sources are still facets
    PolygonMesh polygon_mesh; // whose sources are polygons
} Mending;

static uint32_t polygon_of(const Mending *mending, uint32_t facet) {
    return mending->soup->facets[facet].polygon;
}

static bool open_polygons(Context *ctx, Mending *mending) {
    const Soup *soup = mending->soup;
    const Selection *selection = mending->selection;
    bool *shows = mending->shows = NEW(ctx, bool, soup->facet_count);
    bool *is_open = mending->is_open = NEW_ZEROED(ctx, bool, soup->facet_count);
    if (!shows || !is_open || !sets_create(ctx, soup->facet_count, &mending->planes)) return false;
    for (uint32_t facet = 0; facet < soup->facet_count; facet++) {
        if (!context_poll(ctx)) return false;
        shows[facet] = selection->is_kept[*soup_corners(soup, facet)];
        if (shows[facet] &&
            triangle_is_sliver(soup->points, soup_corners(soup, facet), soup->model->snap))
            is_open[polygon_of(mending, facet)] = true;
    }
    for (size_t i = 0; i < selection->pieces.count; i++) {
        Piece piece = selection->pieces.items[i];
        shows[piece.left] = shows[piece.right] = true;
        is_open[polygon_of(mending, piece.left)] = is_open[polygon_of(mending, piece.right)] = true;
    }
    for (size_t i = 0; i < selection->abutments.count; i++) {
        const uint32_t *facets = selection->abutments.items[i].facets;
        if (!shows[facets[0]] || !shows[facets[1]]) continue;
        uint32_t a = polygon_of(mending, facets[0]), b = polygon_of(mending, facets[1]);
        is_open[a] = is_open[b] = true;
        sets_join(mending->planes, a, b);
    }
    return context_poll(ctx);
}

// Adds a facet as a triangle, or else those of its edges that are kept whole as edges.
static bool add_facet(Context *ctx, Mending *mending, uint32_t facet) {
    const Soup *soup = mending->soup;
    const uint32_t *corners = soup_corners(soup, facet);
    uint32_t polygon = polygon_of(mending, facet);
    const PlacedBody *part = &soup->parts[soup->facet_parts[facet]];
    bool is_turned = part->polarity < 0;
    if (!mending->is_open[polygon]) {
        Triangle triangle = {{corners[0], corners[is_turned ? 2 : 1], corners[is_turned ? 1 : 2]},
                             polygon};
        return ARRAY_PUSH(ctx, &mending->polygon_mesh.triangles, triangle);
    }
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t from = corners[k], to = corners[half_edge_next(k)];
        uint32_t half_edge = 3 * facet + k;
        if (mending->selection->is_cut[half_edge] || !mending->selection->is_kept[from] ||
            (part->has_neighbors && polygon_of(mending, soup->twins[half_edge] / 3) == polygon))
            continue;
        DirectedEdge edge = {is_turned ? to : from, is_turned ? from : to, facet};
        if (!ARRAY_PUSH(ctx, &mending->edges, edge)) return false;
    }
    return true;
}

static bool gather_edges(Context *ctx, Mending *mending) {
    const PieceArray *pieces = &mending->selection->pieces;
    if (!ARRAY_RESERVE(ctx, &mending->polygon_mesh.triangles,
                       mending->soup->facet_count + 2 * pieces->count) ||
        !ARRAY_RESERVE(ctx, &mending->edges, 3 * pieces->count))
        return false;
    for (uint32_t facet = 0; facet < mending->soup->facet_count; facet++)
        if (mending->shows[facet] && (!context_poll(ctx) || !add_facet(ctx, mending, facet)))
            return false;
    for (size_t i = 0; i < pieces->count; i++) {
        Piece piece = pieces->items[i];
        if (polygon_of(mending, piece.left) == polygon_of(mending, piece.right)) continue;
        if (!ARRAY_PUSH(ctx, &mending->edges, (DirectedEdge){piece.from, piece.to, piece.left}) ||
            !ARRAY_PUSH(ctx, &mending->edges, (DirectedEdge){piece.to, piece.from, piece.right}))
            return false;
    }
    return true;
}

// The polygon is seen as its largest facet is. Its edges must form loops.
static bool add_polygon(Context *ctx, Mending *mending, const uint32_t *members, size_t count) {
    const Soup *soup = mending->soup;
    PolygonMesh *polygon_mesh = &mending->polygon_mesh;
    size_t first = polygon_mesh->edges.count;
    uint32_t largest = NO_INDEX;
    uint64_t balance = 0;
    double area = -1;
    for (size_t i = 0; i < count; i++) {
        DirectedEdge edge = mending->edges.items[members[i]];
        if (edge.source != largest) {
            Vec3 cross = triangle_cross(soup->points, soup_corners(soup, edge.source));
            if (vec3_magnitude(cross) > area) largest = edge.source;
            area = greater(area, vec3_magnitude(cross));
        }
        edge.source = polygon_of(mending, edge.source);
        balance += hash_bits(index_pair(edge.source, edge.from)) -
                   hash_bits(index_pair(edge.source, edge.to));
        if (!ARRAY_PUSH(ctx, &polygon_mesh->edges, edge)) return false;
    }
    const uint32_t *corners = soup_corners(soup, largest);
    if (balance != 0) return fail_to_resolve(ctx, triangle_center(soup->points, corners));
    return polygon_mesh_end_polygon(ctx, polygon_mesh, first, triangle_axis(soup->points, corners));
}

static bool add_polygons(Context *ctx, Mending *mending) {
    size_t count = mending->edges.count, facet_count = mending->soup->facet_count;
    uint32_t *keys = NEW(ctx, uint32_t, count);
    Buckets polygons;
    if (!keys || !ARRAY_RESERVE(ctx, &mending->polygon_mesh.edges, count)) return false;
    for (size_t i = 0; i < count; i++)
        keys[i] = sets_find(mending->planes, polygon_of(mending, mending->edges.items[i].source));
    if (!buckets_create(ctx, keys, count, facet_count, &polygons)) return false;
    for (size_t i = 0; i < facet_count; i++)
        if (bucket_size(polygons, i) > 0 &&
            !add_polygon(ctx, mending, bucket_items(polygons, i), bucket_size(polygons, i)))
            return false;
    return true;
}

static bool add_points(Context *ctx, Mending *mending) {
    const Soup *soup = mending->soup;
    const Vec3Array *made = &mending->selection->points;
    Vec3Array *points = &mending->polygon_mesh.points;
    if (!context_check_time(ctx) || !ARRAY_RESERVE(ctx, points, soup->point_count + made->count))
        return false;
    memcpy(points->items, soup->points, soup->point_count * sizeof(Vec3));
    memcpy(points->items + soup->point_count, made->items, made->count * sizeof(Vec3));
    points->count = soup->point_count + made->count;
    return context_check_time(ctx);
}

static bool order_triangles(Context *ctx, Context *scratch, const Mending *mending,
                            BoundaryMesh *boundary) {
    const Soup *soup = mending->soup;
    const TriangleArray *triangles = &mending->polygon_mesh.triangles;
    uint32_t *keys = NEW(scratch, uint32_t, triangles->count);
    Buckets order;
    *boundary = (BoundaryMesh){{.vertex_count = mending->polygon_mesh.points.count,
                                .triangle_count = triangles->count,
                                .positions = mending->polygon_mesh.points.items,
                                .indices = NEW(ctx, uint32_t, 3 * triangles->count)},
                               NEW(ctx, uint32_t, 3 * triangles->count),
                               NEW(ctx, const SupportSurface *, triangles->count),
                               NEW(ctx, uint32_t, triangles->count),
                               soup->supports,
                               soup->support_count};
    if (!keys || !boundary->mesh.indices || !boundary->twins || !boundary->supports ||
        !boundary->polygons)
        return false;
    for (size_t i = 0; i < triangles->count; i++) {
        if (!context_pace(ctx, i)) return false;
        keys[i] = soup_support(soup, triangles->items[i].source)->leaf;
    }
    if (!buckets_create(scratch, keys, triangles->count, soup->model->leaves.count, &order))
        return false;
    for (size_t i = 0; i < triangles->count; i++) {
        if (!context_pace(ctx, i)) return false;
        const Triangle *triangle = &triangles->items[order.items[i]];
        memcpy(&boundary->mesh.indices[3 * i], triangle->corners, sizeof triangle->corners);
        boundary->supports[i] = soup_support(soup, triangle->source);
        boundary->polygons[i] = triangle->source;
    }
    return mesh_make_manifold(ctx, &boundary->mesh, boundary->twins);
}

bool mend_boundary(Context *ctx, const Soup *soup, const Selection *selection,
                   BoundaryMesh *boundary) {
    SCRATCH(scratch, ctx);
    Mending mending = {.soup = soup,
                       .selection = selection,
                       .polygon_mesh = {soup->model->snap, MAX_MOVE * soup->model->tolerance}};
    return open_polygons(&scratch, &mending) && gather_edges(&scratch, &mending) &&
           add_polygons(&scratch, &mending) && add_points(&scratch, &mending) &&
           polygon_mesh_finish(&scratch, &mending.polygon_mesh) &&
           context_allow_triangles(ctx, (double)mending.polygon_mesh.triangles.count) &&
           order_triangles(ctx, &scratch, &mending, boundary);
}
