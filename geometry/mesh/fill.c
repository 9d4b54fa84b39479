// Triangles for a polygon: a fan where the outline is small and allows one, and otherwise its
// constrained Delaunay triangulation, with points added in the biased randomised order of Amenta,
// Choi and Rote, "Incremental constructions con BRIO" (2003).
#include "geometry/base/buckets.h"
#include "geometry/base/random.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/polygon_mesh.h"
#include "geometry/mesh/triangulation.h"

#define LARGEST_FAN 8 // testing for a fan is quadratic, so larger polygons are triangulated
#define ORDER_BITS 13 // of each coordinate, in the order of insertion
#define LAST_ROUND 15

static const Metric EUCLIDEAN = {1, 0, 1};

// Lists the points of an outline that is one loop, and passes none of them twice.
static bool follow_loop(const DirectedEdge *edges, size_t count, uint32_t *loop) {
    uint32_t at = edges->from;
    for (size_t i = 0; i < count; i++) {
        size_t leaving = 0;
        loop[i] = at;
        for (size_t k = 0; k < count; k++) {
            if (edges[k].source != edges->source) return false;
            if (edges[k].from == loop[i] && leaving++ == 0) at = edges[k].to;
        }
        if (leaving != 1 || (at == edges->from) != (i == count - 1)) return false;
    }
    return true;
}

// The corner from which the fan's smallest triangle is largest; `count` if every fan folds over.
static size_t best_apex(const PolygonMesh *polygon_mesh, PlanarPolygon polygon,
                        const uint32_t *loop) {
    size_t count = polygon.count, best = count;
    Vec2 points[2 * LARGEST_FAN];
    double area = 0, length = 0;
    for (size_t i = 0; i < count; i++)
        points[i] = points[i + count] =
            seen_along(polygon_mesh->points.items[loop[i]], polygon.axis);
    for (size_t i = 1; i < count; i++) {
        Vec2 spoke = vec2_sub(points[i], points[0]);
        area += vec2_cross(spoke, vec2_sub(points[i + 1], points[0]));
        length += fabs(spoke.x) + fabs(spoke.y);
    }
    double largest = 2 * polygon_mesh->snap * length, sign = area < 0 ? -1 : 1;
    for (size_t apex = 0; apex < count; apex++) {
        double smallest = INFINITY;
        for (size_t i = apex + 1; i + 1 < apex + count && smallest > largest; i++)
            smallest = lesser(smallest, sign * vec2_cross(vec2_sub(points[i], points[apex]),
                                                          vec2_sub(points[i + 1], points[apex])));
        if (smallest <= largest) continue;
        largest = smallest;
        best = apex;
    }
    return best;
}

// How often one source covers a triangle.
typedef struct Layer {
    uint32_t source;
    int32_t winding;
} Layer;

// A run of layers, which triangles share.
typedef struct Cover {
    uint32_t first, count;
} Cover;

typedef struct Filling {
    const PolygonMesh *polygon_mesh;
    const DirectedEdge *edges;
    size_t edge_count;
    FillRule rule;
    Triangulation triangulation;
    IndexMap numbers;   // of the polygon mesh's points in the triangulation
    IndexArray origins; // the reverse

    // For a polygon with several sources:
    IndexMap last_edges;     // on each edge
    uint32_t *earlier_edges; // on the same edge
    ARRAY(Layer) layers;
    Cover *covers; // of each half-edge's triangle
} Filling;

// Rounds double in size, and each follows a Z-order curve.
static uint64_t insertion_key(Box box, Vec2 point, uint32_t edge) {
    Vec3 size = box_size(box);
    double scale = ((1 << ORDER_BITS) - 1) / greater(size.x, size.y);
    uint32_t x = (uint32_t)((point.x - box.min.x) * scale);
    uint32_t y = (uint32_t)((point.y - box.min.y) * scale);
    uint32_t key = LAST_ROUND - (uint32_t)__builtin_ctzll(hash_bits(edge + 1) | 1U << LAST_ROUND);
    for (int bit = ORDER_BITS - 1; bit >= 0; bit--)
        key = key << 2 | (x >> bit & 1) << 1 | (y >> bit & 1);
    return index_pair(key, edge);
}

static bool add_points(Context *ctx, Filling *filling, int axis) {
    size_t count = filling->edge_count;
    Vec2 *points = NEW(ctx, Vec2, count);
    uint64_t *order = NEW(ctx, uint64_t, count);
    if (!points || !order || !index_map_reserve(ctx, &filling->numbers, count) ||
        !ARRAY_RESERVE(ctx, &filling->origins, count + FRAME_POINTS))
        return false;
    Box box = box_empty();
    for (size_t i = 0; i < count; i++) {
        points[i] = seen_along(filling->polygon_mesh->points.items[filling->edges[i].from], axis);
        box = box_include(box, vec3_from_xy(points[i]));
    }
    for (uint32_t i = 0; i < count; i++)
        order[i] = insertion_key(box, points[i], i);
    sort_keys(order, count);

    Triangulation *triangulation = &filling->triangulation;
    if (!triangulation_create(ctx, box_inflate(box, box_diagonal(box) / 4), triangulation))
        return false;
    for (uint32_t i = 0, half_edge = 0; i < count; i++) {
        uint32_t edge = (uint32_t)order[i], origin = filling->edges[edge].from;
        uint32_t *number = index_map_entry(ctx, &filling->numbers, origin);
        half_edge = triangulation_locate(triangulation, points[edge], half_edge);
        if (!number ||
            !triangulation_add_point(triangulation, points[edge], half_edge, EUCLIDEAN, number))
            return false;
        filling->origins.items[*number] = origin;
        half_edge = triangulation->leaving.items[*number];
    }
    return true;
}

static bool add_segments(Filling *filling) {
    for (size_t i = 0; i < filling->edge_count; i++) {
        uint32_t from = index_map_get(&filling->numbers, filling->edges[i].from);
        uint32_t to = index_map_get(&filling->numbers, filling->edges[i].to);
        if (!triangulation_add_segment(&filling->triangulation, from, to, EUCLIDEAN)) return false;
    }
    return triangulation_wind(&filling->triangulation);
}

static double height_of(const Triangulation *triangulation, uint32_t a, uint32_t b, uint32_t c) {
    const Vec2 *points = triangulation->points.items;
    Vec2 first = vec2_sub(points[b], points[a]), second = vec2_sub(points[c], points[a]);
    double longest = greater(vec2_dot(first, first), vec2_dot(second, second));
    Vec2 third = vec2_sub(second, first);
    return vec2_cross(first, second) / sqrt(greater(longest, vec2_dot(third, third)));
}

// Delaunay's test cannot tell three close points in a row from any others, when it looks at them
// from afar. Each flip here makes the thinner of two triangles thicker by more than rounding, so
// they come to an end.
static bool flip_slivers(Triangulation *triangulation, double snap) {
    for (bool has_flipped = true; has_flipped;) {
        has_flipped = false;
        if (!context_poll(triangulation->ctx)) return false;
        for (uint32_t half_edge = 0; half_edge < triangulation->edges.count; half_edge += 2) {
            HalfEdge at = triangulation->edges.items[half_edge];
            if (at.fixed || at.winding == 0) continue;
            uint32_t to = edge_to(triangulation, half_edge),
                     left = edge_apex(triangulation, half_edge);
            uint32_t right = edge_apex(triangulation, half_edge ^ 1);
            double before = lesser(height_of(triangulation, at.from, to, left),
                                   height_of(triangulation, to, at.from, right));
            if (before > snap || !triangulation_can_flip(triangulation, half_edge) ||
                lesser(height_of(triangulation, left, right, to),
                       height_of(triangulation, right, left, at.from)) <=
                    greater(before, 0) + snap / 16)
                continue;
            triangulation_flip(triangulation, half_edge);
            has_flipped = true;
        }
    }
    return true;
}

// Adds to a source's winding number in the cover that ends the list of layers.
static bool add_layer(Context *ctx, Filling *filling, Cover *cover, Layer change) {
    for (size_t i = cover->first; i < filling->layers.count; i++) {
        Layer *layer = &filling->layers.items[i];
        if (layer->source != change.source) continue;
        layer->winding += change.winding;
        if (layer->winding != 0) return true;
        *layer = ARRAY_POP(&filling->layers);
        cover->count--;
        return true;
    }
    cover->count++;
    return ARRAY_PUSH(ctx, &filling->layers, change);
}

// Changes the cover on the left of a fixed edge into that on its right.
static bool cross_edge(Context *ctx, Filling *filling, uint32_t half_edge, Cover *cover) {
    uint32_t from = filling->origins.items[edge_from(&filling->triangulation, half_edge)];
    uint32_t to = filling->origins.items[edge_to(&filling->triangulation, half_edge)];
    if (!ARRAY_RESERVE(ctx, &filling->layers, cover->count)) return false;
    size_t source = cover->first;
    cover->first = (uint32_t)filling->layers.count;
    for (size_t i = 0; i < cover->count; i++)
        filling->layers.items[filling->layers.count++] = filling->layers.items[source + i];
    for (uint32_t i = index_map_get(&filling->last_edges, edge_key(from, to)); i != NO_INDEX;
         i = filling->earlier_edges[i]) {
        DirectedEdge edge = filling->edges[i];
        if (!add_layer(ctx, filling, cover, (Layer){edge.source, edge.from == from ? -1 : 1}))
            return false;
    }
    return true;
}

static bool index_edges(Context *ctx, Filling *filling) {
    filling->earlier_edges = NEW(ctx, uint32_t, filling->edge_count);
    if (!filling->earlier_edges) return false;
    for (uint32_t i = 0; i < filling->edge_count; i++) {
        DirectedEdge edge = filling->edges[i];
        uint32_t *last = index_map_entry(ctx, &filling->last_edges, edge_key(edge.from, edge.to));
        if (!last) return false;
        filling->earlier_edges[i] = *last;
        *last = i;
    }
    return true;
}

// Spreads inward from the frame.
static bool find_covers(Context *ctx, Filling *filling) {
    const HalfEdge *half_edges = filling->triangulation.edges.items;
    size_t half_edge_count = filling->triangulation.edges.count;
    Cover *covers = filling->covers = NEW(ctx, Cover, half_edge_count);
    IndexArray pending = {0};
    if (!covers || !index_edges(ctx, filling) || !ARRAY_PUSH(ctx, &pending, 0)) return false;
    for (size_t i = 0; i < half_edge_count; i++)
        covers[i] = (Cover){i == 0 || half_edges[i].next == NO_INDEX ? 0 : NO_INDEX, 0};
    while (pending.count > 0) {
        uint32_t half_edge = ARRAY_POP(&pending);
        Cover cover = covers[half_edge];
        for (int i = 0; i < 3; i++, half_edge = half_edges[half_edge].next) {
            covers[half_edge] = cover;
            if (covers[half_edge ^ 1].first != NO_INDEX) continue;
            covers[half_edge ^ 1] = cover;
            if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &pending, half_edge ^ 1) ||
                (half_edges[half_edge].fixed &&
                 !cross_edge(ctx, filling, half_edge, &covers[half_edge ^ 1])))
                return false;
        }
    }
    return true;
}

// Of the sources that face the way the triangle does, the first.
static uint32_t source_at(const Filling *filling, uint32_t half_edge) {
    if (!filling->covers) return filling->edges->source;
    Cover cover = filling->covers[half_edge];
    int32_t winding = filling->triangulation.edges.items[half_edge].winding;
    uint32_t source = NO_INDEX;
    for (size_t i = cover.first; i < cover.first + cover.count; i++) {
        Layer layer = filling->layers.items[i];
        if (layer.winding * winding > 0 && layer.source < source) source = layer.source;
    }
    return source != NO_INDEX ? source : filling->edges->source;
}

static bool add_triangles(Context *ctx, const Filling *filling, Filler filler, uint32_t source,
                          TriangleArray *triangles) {
    int32_t winding = filler.winding;
    if (filling->rule == FILL_POSITIVE) {
        winding = winding > 0;
        source = 0;
    }
    const uint32_t *origins = filling->origins.items, *corners = filler.corners;
    for (int32_t i = 0; i < winding || i < -winding; i++) {
        Triangle triangle = {{origins[corners[0]], origins[corners[winding > 0 ? 1 : 2]],
                              origins[corners[winding > 0 ? 2 : 1]]},
                             source};
        if (!ARRAY_PUSH(ctx, triangles, triangle)) return false;
    }
    return true;
}

static bool triangulate(Context *ctx, Context *scratch, Filling *filling, int axis,
                        TriangleArray *triangles) {
    bool is_mixed =
        filling->rule == FILL_SIGNED && !edges_have_one_source(filling->edges, filling->edge_count);
    if (!add_points(scratch, filling, axis) || !add_segments(filling) ||
        !flip_slivers(&filling->triangulation, filling->polygon_mesh->snap) ||
        (is_mixed && !find_covers(scratch, filling)))
        return false;
    const Triangulation *triangulation = &filling->triangulation;
    for (uint32_t half_edge = 0; half_edge < triangulation->edges.count; half_edge++) {
        HalfEdge first = triangulation->edges.items[half_edge];
        if (first.winding == 0 || first.next < half_edge ||
            edge_next(triangulation, first.next) < half_edge)
            continue;
        Filler filler = {
            {first.from, edge_to(triangulation, half_edge), edge_apex(triangulation, half_edge)},
            first.winding};
        if (!add_triangles(ctx, filling, filler, source_at(filling, half_edge), triangles))
            return false;
    }
    for (size_t i = 0; i < triangulation->fillers.count; i++)
        if (!add_triangles(ctx, filling, triangulation->fillers.items[i], filling->edges->source,
                           triangles))
            return false;
    return true;
}

bool polygon_fill(Context *ctx, const PolygonMesh *polygon_mesh, PlanarPolygon polygon,
                  FillRule rule, TriangleArray *triangles) {
    if (polygon.count == 0) return true;
    const DirectedEdge *edges = &polygon_mesh->edges.items[polygon.first];
    uint32_t loop[LARGEST_FAN];
    size_t count = polygon.count, apex = count;
    if (rule == FILL_SIGNED && count <= LARGEST_FAN && follow_loop(edges, count, loop))
        apex = count == 3 ? 0 : best_apex(polygon_mesh, polygon, loop);
    if (apex < count) {
        for (size_t i = apex + 1; i + 1 < apex + count; i++) {
            Triangle triangle = {{loop[apex], loop[i % count], loop[(i + 1) % count]},
                                 edges->source};
            if (!ARRAY_PUSH(ctx, triangles, triangle)) return false;
        }
        return true;
    }
    SCRATCH(scratch, ctx);
    Filling filling = {
        .polygon_mesh = polygon_mesh, .edges = edges, .edge_count = count, .rule = rule};
    return triangulate(ctx, &scratch, &filling, polygon.axis, triangles);
}
