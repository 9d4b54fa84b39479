// Taking the nudge away leaves strips of no width and walls of no thickness. Snapping closes the
// strips. The two faces of a wall are put in one panel, where they cancel. Polygons that nothing
// has touched keep their facets.
#include "geometry/solid/boolean/mend.h"

#include <string.h>

#include "geometry/base/buckets.h"
#include "geometry/base/disjoint_sets.h"
#include "geometry/base/pace.h"
#include "geometry/base/random.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/polygon_mesh.h"

// The share of the tolerance that snapping may use as a last resort.
#define LEEWAY (1.0 / 32)

typedef struct Mending {
    const Soup *soup;
    const Selection *selection;
    bool *shows;         // for each facet: some of it is kept
    bool *is_open;       // for each polygon: it is to be triangulated afresh
    DisjointSets planes; // of polygons
    HemArray hems;       // of open polygons; their sources are still facets
    Patchwork work;      // whose sources are polygons
} Mending;

static uint32_t polygon_of(const Mending *mending, uint32_t facet) {
    return mending->soup->facets[facet].polygon;
}

static bool is_sliver(const Soup *soup, uint32_t facet) {
    const uint32_t *corners = soup_corners(soup, facet);
    double length = vec3_magnitude(box_size(triangle_box(soup->points, corners)));
    return vec3_magnitude(triangle_cross(soup->points, corners)) <= soup->model->reach * length;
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
        if (shows[facet] && is_sliver(soup, facet)) is_open[polygon_of(mending, facet)] = true;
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

// Adds a facet as a tile, or else those of its edges that are kept whole as hems.
static bool add_facet(Context *ctx, Mending *mending, uint32_t facet) {
    const Soup *soup = mending->soup;
    const uint32_t *corners = soup_corners(soup, facet);
    uint32_t polygon = polygon_of(mending, facet);
    const Part *part = &soup->parts[soup->facet_parts[facet]];
    bool is_turned = part->polarity < 0;
    if (!mending->is_open[polygon]) {
        Tile tile = {{corners[0], corners[is_turned ? 2 : 1], corners[is_turned ? 1 : 2]}, polygon};
        return ARRAY_PUSH(ctx, &mending->work.tiles, tile);
    }
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t from = corners[k], to = corners[half_edge_next(k)];
        uint32_t edge = 3 * facet + k;
        if (mending->selection->is_cut[edge] || !mending->selection->is_kept[from] ||
            (part->has_neighbors && polygon_of(mending, soup->twins[edge] / 3) == polygon))
            continue;
        Hem hem = {is_turned ? to : from, is_turned ? from : to, facet};
        if (!ARRAY_PUSH(ctx, &mending->hems, hem)) return false;
    }
    return true;
}

static bool gather_hems(Context *ctx, Mending *mending) {
    const PieceArray *pieces = &mending->selection->pieces;
    if (!ARRAY_RESERVE(ctx, &mending->work.tiles, mending->soup->facet_count + 2 * pieces->count) ||
        !ARRAY_RESERVE(ctx, &mending->hems, 3 * pieces->count))
        return false;
    for (uint32_t facet = 0; facet < mending->soup->facet_count; facet++)
        if (mending->shows[facet] && (!context_poll(ctx) || !add_facet(ctx, mending, facet)))
            return false;
    for (size_t i = 0; i < pieces->count; i++) {
        Piece piece = pieces->items[i];
        if (polygon_of(mending, piece.left) == polygon_of(mending, piece.right)) continue;
        if (!ARRAY_PUSH(ctx, &mending->hems, (Hem){piece.from, piece.to, piece.left}) ||
            !ARRAY_PUSH(ctx, &mending->hems, (Hem){piece.to, piece.from, piece.right}))
            return false;
    }
    return true;
}

// The panel is seen as its largest facet is. Its hems must form loops.
static bool add_panel(Context *ctx, Mending *mending, const uint32_t *members, size_t count) {
    const Soup *soup = mending->soup;
    Patchwork *work = &mending->work;
    size_t first = work->hems.count;
    uint32_t largest = NO_INDEX;
    uint64_t balance = 0;
    double area = -1;
    for (size_t i = 0; i < count; i++) {
        Hem hem = mending->hems.items[members[i]];
        if (hem.source != largest) {
            Vec3 cross = triangle_cross(soup->points, soup_corners(soup, hem.source));
            if (vec3_magnitude(cross) > area) largest = hem.source;
            area = greater(area, vec3_magnitude(cross));
        }
        hem.source = polygon_of(mending, hem.source);
        balance +=
            hash_bits(index_pair(hem.source, hem.from)) - hash_bits(index_pair(hem.source, hem.to));
        if (!ARRAY_PUSH(ctx, &work->hems, hem)) return false;
    }
    const uint32_t *corners = soup_corners(soup, largest);
    if (balance != 0) return fail_to_resolve(ctx, triangle_center(soup->points, corners));
    return patchwork_end_panel(ctx, work, first, tile_axis(soup->points, corners));
}

static bool add_panels(Context *ctx, Mending *mending) {
    size_t count = mending->hems.count, facet_count = mending->soup->facet_count;
    uint32_t *keys = NEW(ctx, uint32_t, count);
    Buckets panels;
    if (!keys || !ARRAY_RESERVE(ctx, &mending->work.hems, count)) return false;
    for (size_t i = 0; i < count; i++)
        keys[i] = sets_find(mending->planes, polygon_of(mending, mending->hems.items[i].source));
    if (!buckets_create(ctx, keys, count, facet_count, &panels)) return false;
    for (size_t i = 0; i < facet_count; i++)
        if (bucket_size(panels, i) > 0 &&
            !add_panel(ctx, mending, bucket_items(panels, i), bucket_size(panels, i)))
            return false;
    return true;
}

static bool add_points(Context *ctx, Mending *mending) {
    const Soup *soup = mending->soup;
    const Vec3Array *made = &mending->selection->points;
    Vec3Array *points = &mending->work.points;
    if (!context_check_time(ctx) || !ARRAY_RESERVE(ctx, points, soup->point_count + made->count))
        return false;
    memcpy(points->items, soup->points, soup->point_count * sizeof(Vec3));
    memcpy(points->items + soup->point_count, made->items, made->count * sizeof(Vec3));
    points->count = soup->point_count + made->count;
    return context_check_time(ctx);
}

static bool order_tiles(Context *ctx, Context *scratch, const Mending *mending,
                        BoundaryMesh *boundary) {
    const Soup *soup = mending->soup;
    const TileArray *tiles = &mending->work.tiles;
    uint32_t *keys = NEW(scratch, uint32_t, tiles->count);
    Buckets order;
    *boundary = (BoundaryMesh){{.vertex_count = mending->work.points.count,
                                .triangle_count = tiles->count,
                                .positions = mending->work.points.items,
                                .indices = NEW(ctx, uint32_t, 3 * tiles->count)},
                               NEW(ctx, uint32_t, 3 * tiles->count),
                               NEW(ctx, const Carrier *, tiles->count),
                               NEW(ctx, uint32_t, tiles->count),
                               soup->carriers,
                               soup->carrier_count};
    if (!keys || !boundary->mesh.indices || !boundary->twins || !boundary->carriers ||
        !boundary->polygons)
        return false;
    for (size_t i = 0; i < tiles->count; i++) {
        if (!context_pace(ctx, i)) return false;
        keys[i] = soup_carrier(soup, tiles->items[i].source)->leaf;
    }
    if (!buckets_create(scratch, keys, tiles->count, soup->model->leaves.count, &order))
        return false;
    for (size_t i = 0; i < tiles->count; i++) {
        if (!context_pace(ctx, i)) return false;
        const Tile *tile = &tiles->items[order.items[i]];
        memcpy(&boundary->mesh.indices[3 * i], tile->corners, sizeof tile->corners);
        boundary->carriers[i] = soup_carrier(soup, tile->source);
        boundary->polygons[i] = tile->source;
    }
    return mesh_make_manifold(ctx, &boundary->mesh, boundary->twins);
}

bool mend_boundary(Context *ctx, const Soup *soup, const Selection *selection,
                   BoundaryMesh *boundary) {
    SCRATCH(scratch, ctx);
    Mending mending = {.soup = soup,
                       .selection = selection,
                       .work = {soup->model->reach, LEEWAY * soup->model->tolerance}};
    return open_polygons(&scratch, &mending) && gather_hems(&scratch, &mending) &&
           add_panels(&scratch, &mending) && add_points(&scratch, &mending) &&
           patchwork_finish(&scratch, &mending.work) &&
           context_allow_triangles(ctx, (double)mending.work.tiles.count) &&
           order_tiles(ctx, &scratch, &mending, boundary);
}
