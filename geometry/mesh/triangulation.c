// Points go in by Lawson's flips ("Software for C1 surface interpolation", 1977), and segments by
// flipping away the edges that they cross (Sloan, "A fast algorithm for generating constrained
// Delaunay triangulations", 1993).
#include "geometry/mesh/triangulation.h"

#include "geometry/base/random.h"
#include "geometry/math/predicates.h"

// A flip must gain more than this share of its test's terms, so that rounding cannot undo it.
#define FLIP_MARGIN 1e-10

static Vec2 point_of(const Triangulation *triangulation, uint32_t index) {
    return triangulation->points.items[index];
}

static inline double side_of_edge(const Triangulation *triangulation, uint32_t edge, Vec2 point) {
    return orient2d(point_of(triangulation, edge_from(triangulation, edge)),
                    point_of(triangulation, edge_to(triangulation, edge)), point);
}

static void link_triangle(Triangulation *triangulation, uint32_t a, uint32_t b, uint32_t c) {
    HalfEdge *edges = triangulation->edges.items;
    edges[a].next = b;
    edges[b].next = c;
    edges[c].next = a;
    edges[a].settled = edges[b].settled = edges[c].settled = false;
}

// There must be room for it. Returns the half-edge that runs from `from`.
static uint32_t add_edge(Triangulation *triangulation, uint32_t from, uint32_t to,
                         int32_t winding) {
    uint32_t edge = (uint32_t)triangulation->edges.count;
    triangulation->edges.items[edge] = (HalfEdge){.from = from, .winding = winding};
    triangulation->edges.items[edge + 1] = (HalfEdge){.from = to, .winding = winding};
    triangulation->edges.count += 2;
    return edge;
}

bool triangulation_create(Context *ctx, Box box, Triangulation *triangulation) {
    *triangulation = (Triangulation){.ctx = ctx};
    if (!ARRAY_RESERVE(ctx, &triangulation->edges, 10)) return false;
    Vec3 reach = vec3_scale(box_size(box), 2);
    box = (Box){vec3_sub(box.min, reach), vec3_add(box.max, reach)};
    for (uint32_t i = 0; i < FRAME_POINTS; i++) {
        Vec2 corner = {i == 1 || i == 2 ? box.max.x : box.min.x, i < 2 ? box.min.y : box.max.y};
        uint32_t side = add_edge(triangulation, i, (i + 1) % FRAME_POINTS, 0);
        triangulation->edges.items[side].fixed = triangulation->edges.items[side + 1].fixed = true;
        triangulation->edges.items[side + 1].next = NO_INDEX;
        if (!ARRAY_PUSH(ctx, &triangulation->points, corner) ||
            !ARRAY_PUSH(ctx, &triangulation->leaving, side))
            return false;
    }
    uint32_t diagonal = add_edge(triangulation, 2, 0, 0);
    link_triangle(triangulation, 0, 2, diagonal);
    link_triangle(triangulation, 4, 6, diagonal ^ 1);
    return true;
}

// Trying the two far sides in a random order keeps the walk from circling for ever.
uint32_t triangulation_locate(const Triangulation *triangulation, Vec2 point, uint32_t start) {
    Random random = {0};
    uint32_t edge = side_of_edge(triangulation, start, point) < 0 ? start ^ 1 : start;
    for (;;) {
        uint32_t sides[] = {edge_next(triangulation, edge), 0};
        sides[1] = edge_next(triangulation, sides[0]);
        uint64_t first = random_bits(&random) & 1;
        if (side_of_edge(triangulation, sides[first], point) < 0)
            edge = sides[first] ^ 1;
        else if (side_of_edge(triangulation, sides[!first], point) < 0)
            edge = sides[!first] ^ 1;
        else
            return edge;
    }
}

static bool is_convex(const Triangulation *triangulation, uint32_t edge) {
    Vec2 left = point_of(triangulation, edge_apex(triangulation, edge));
    Vec2 right = point_of(triangulation, edge_apex(triangulation, edge ^ 1));
    return orient2d(left, right, point_of(triangulation, edge_to(triangulation, edge))) > 0 &&
           orient2d(right, left, point_of(triangulation, edge_from(triangulation, edge))) > 0;
}

bool triangulation_can_flip(const Triangulation *triangulation, uint32_t edge) {
    return !triangulation->edges.items[edge].fixed && is_convex(triangulation, edge);
}

void triangulation_flip(Triangulation *triangulation, uint32_t edge) {
    HalfEdge *edges = triangulation->edges.items;
    uint32_t twin = edge ^ 1, left_out = edges[edge].next, left_back = edges[left_out].next;
    uint32_t right_out = edges[twin].next, right_back = edges[right_out].next;
    triangulation->leaving.items[edges[edge].from] = right_out;
    triangulation->leaving.items[edges[twin].from] = left_out;
    edges[edge].from = edges[right_back].from;
    edges[twin].from = edges[left_back].from;
    link_triangle(triangulation, edge, left_back, right_out);
    link_triangle(triangulation, twin, right_back, left_out);
}

// Whether the far apex lies inside the circle through the edge's own triangle.
static bool wants_flip(const Triangulation *triangulation, uint32_t edge, Metric metric) {
    if (triangulation->edges.items[edge].fixed) return false;
    Vec2 apex = point_of(triangulation, edge_apex(triangulation, edge));
    Vec2 a = vec2_sub(point_of(triangulation, edge_from(triangulation, edge)), apex);
    Vec2 b = vec2_sub(point_of(triangulation, edge_to(triangulation, edge)), apex);
    Vec2 far = vec2_sub(point_of(triangulation, edge_apex(triangulation, edge ^ 1)), apex);
    double inward = metric_squared(metric, a) * vec2_cross(far, b) +
                    metric_squared(metric, b) * vec2_cross(a, far);
    double outward = metric_squared(metric, far) * vec2_cross(a, b);
    return inward - outward > FLIP_MARGIN * fabs(outward) && is_convex(triangulation, edge);
}

// The pending edges face a new point. Each flip gives it one more neighbour, so this ends.
static bool restore_around_point(Triangulation *triangulation, Metric metric) {
    IndexArray *pending = &triangulation->pending;
    while (pending->count > 0) {
        uint32_t edge = ARRAY_POP(pending);
        Vec2 point = point_of(triangulation, edge_apex(triangulation, edge));
        if (!wants_flip(triangulation, edge, metric) &&
            (triangulation->edges.items[edge].fixed ||
             side_of_edge(triangulation, edge, point) != 0))
            continue;
        uint32_t first = edge_next(triangulation, edge ^ 1),
                 second = edge_next(triangulation, first);
        triangulation_flip(triangulation, edge);
        if (!ARRAY_PUSH(triangulation->ctx, pending, first) ||
            !ARRAY_PUSH(triangulation->ctx, pending, second))
            return false;
    }
    return context_poll(triangulation->ctx);
}

bool triangulation_add_point(Triangulation *triangulation, Vec2 point, uint32_t edge, Metric metric,
                             uint32_t *index) {
    Context *ctx = triangulation->ctx;
    uint32_t sides[3], spokes[3];
    for (int i = 0; i < 3; i++, edge = edge_next(triangulation, edge)) {
        sides[i] = edge;
        *index = edge_from(triangulation, edge);
        if (vec2_equal(point_of(triangulation, *index), point)) return true;
    }
    *index = NO_INDEX;
    for (int i = 0; i < 3; i++)
        if (triangulation->edges.items[sides[i]].fixed &&
            side_of_edge(triangulation, sides[i], point) == 0)
            return true;

    *index = (uint32_t)triangulation->points.count;
    if (!ARRAY_RESERVE(ctx, &triangulation->edges, 6) ||
        !ARRAY_PUSH(ctx, &triangulation->points, point))
        return false;
    for (int i = 0; i < 3; i++)
        spokes[i] = add_edge(triangulation, *index, edge_from(triangulation, sides[i]),
                             triangulation->edges.items[edge].winding);
    for (int i = 0; i < 3; i++) {
        link_triangle(triangulation, spokes[i], sides[i], spokes[(i + 1) % 3] ^ 1);
        if (!ARRAY_PUSH(ctx, &triangulation->pending, sides[i])) return false;
    }
    return ARRAY_PUSH(ctx, &triangulation->leaving, spokes[0]) &&
           restore_around_point(triangulation, metric);
}

static void fix_edge(Triangulation *triangulation, uint32_t edge, int32_t excess) {
    HalfEdge *edges = triangulation->edges.items;
    edges[edge].fixed = edges[edge ^ 1].fixed = true;
    edges[edge].winding += excess;
    edges[edge ^ 1].winding -= excess;
}

static double apex_height(const Triangulation *triangulation, uint32_t edge) {
    return side_of_edge(triangulation, edge,
                        point_of(triangulation, edge_apex(triangulation, edge)));
}

// Frees an edge by sending its segment round the thinner triangle beside it.
static bool divert_segment(Triangulation *triangulation, uint32_t edge) {
    if (edge_apex(triangulation, edge) < FRAME_POINTS ||
        (edge_apex(triangulation, edge ^ 1) >= FRAME_POINTS &&
         apex_height(triangulation, edge ^ 1) < apex_height(triangulation, edge)))
        edge ^= 1;
    HalfEdge *edges = triangulation->edges.items;
    Filler filler = {{edge_from(triangulation, edge), edge_to(triangulation, edge),
                      edge_apex(triangulation, edge)},
                     edges[edge].winding};
    edges[edge].fixed = edges[edge ^ 1].fixed = false;
    edges[edge].winding = edges[edge ^ 1].winding = 0;
    fix_edge(triangulation, edges[edge].next, -filler.winding);
    fix_edge(triangulation, edges[edges[edge].next].next, -filler.winding);
    return ARRAY_PUSH(triangulation->ctx, &triangulation->fillers, filler);
}

// Turns about `from` to the half-edge that points at `to`, or else to the last one short of that.
static uint32_t edge_toward(const Triangulation *triangulation, uint32_t from, Vec2 to) {
    uint32_t edge = triangulation->leaving.items[from];
    for (;;) {
        uint32_t back = edge_next(triangulation, edge_next(triangulation, edge));
        if (side_of_edge(triangulation, edge, to) >= 0 && side_of_edge(triangulation, back, to) > 0)
            return edge;
        edge = back ^ 1;
    }
}

// Leaves pending the edges that the line crosses, from `from` up to the first point on it.
static bool find_crossed(Triangulation *triangulation, uint32_t from, Vec2 to, uint32_t *reached) {
    Vec2 start = point_of(triangulation, from);
    uint32_t edge = edge_toward(triangulation, from, to);
    *reached = edge_to(triangulation, edge);
    if (side_of_edge(triangulation, edge, to) == 0) return true;

    // Each crossed edge runs from the line's right to its left.
    for (edge = edge_next(triangulation, edge);;) {
        if (!ARRAY_PUSH(triangulation->ctx, &triangulation->pending, edge)) return false;
        *reached = edge_apex(triangulation, edge ^ 1);
        double side = orient2d(start, to, point_of(triangulation, *reached));
        if (side == 0) return true;
        edge = edge_next(triangulation, edge ^ 1);
        if (side < 0) edge = edge_next(triangulation, edge);
    }
}

static bool straddles(const Triangulation *triangulation, uint32_t edge, Vec2 from, Vec2 to) {
    double a = orient2d(from, to, point_of(triangulation, edge_from(triangulation, edge)));
    double b = orient2d(from, to, point_of(triangulation, edge_to(triangulation, edge)));
    return signs_differ(a, b);
}

// Flips the pending edges until none crosses the line. Those that still do are kept in front.
static bool clear_crossed(Triangulation *triangulation, Vec2 from, Vec2 to) {
    uint32_t *edges = triangulation->pending.items;
    for (size_t crossed = triangulation->pending.count, i = 0; crossed > 0; i++) {
        if (i >= crossed) i = 0;
        uint32_t edge = edges[i];
        if (!context_poll(triangulation->ctx)) return false;
        if (!is_convex(triangulation, edge)) continue;
        if (triangulation->edges.items[edge].fixed && !divert_segment(triangulation, edge))
            return false;
        triangulation_flip(triangulation, edge);
        if (straddles(triangulation, edge, from, to)) continue;
        edges[i] = edges[--crossed];
        edges[crossed] = edge;
    }
    return true;
}

static bool restore_pending(Triangulation *triangulation, Metric metric) {
    IndexArray *pending = &triangulation->pending;
    for (size_t round = 0, flips = 1; flips > 0 && round < pending->count; round++) {
        flips = 0;
        for (size_t i = 0; i < pending->count; i++) {
            if (!context_poll(triangulation->ctx)) return false;
            if (!wants_flip(triangulation, pending->items[i], metric)) continue;
            triangulation_flip(triangulation, pending->items[i]);
            flips++;
        }
    }
    pending->count = 0;
    return true;
}

bool triangulation_add_segment(Triangulation *triangulation, uint32_t from, uint32_t to,
                               Metric metric) {
    while (from != to) {
        uint32_t reached = 0;
        if (!context_poll(triangulation->ctx) ||
            !find_crossed(triangulation, from, point_of(triangulation, to), &reached))
            return false;
        Vec2 stop = point_of(triangulation, reached);
        if (!clear_crossed(triangulation, point_of(triangulation, from), stop)) return false;
        fix_edge(triangulation, edge_toward(triangulation, from, stop), 1);
        if (!restore_pending(triangulation, metric) ||
            (reached != to && !ARRAY_PUSH(triangulation->ctx, &triangulation->fillers,
                                          (Filler){{from, to, reached}, 1})))
            return false;
        from = reached;
    }
    return true;
}

// Spreads inward from the frame. A half-edge is pending with its own winding number in place.
bool triangulation_wind(Triangulation *triangulation) {
    Context *ctx = triangulation->ctx;
    HalfEdge *edges = triangulation->edges.items;
    IndexArray *pending = &triangulation->pending;
    int32_t *windings = NEW(ctx, int32_t, triangulation->edges.count);
    if (!windings || !ARRAY_PUSH(ctx, pending, 0)) return false;
    for (size_t i = 0; i < triangulation->edges.count; i++)
        windings[i] = i == 0 || edges[i].next == NO_INDEX ? 0 : INT32_MAX;
    while (pending->count > 0) {
        uint32_t edge = ARRAY_POP(pending);
        int32_t winding = windings[edge];
        for (int i = 0; i < 3; i++, edge = edges[edge].next) {
            windings[edge] = winding;
            if (windings[edge ^ 1] != INT32_MAX) continue;
            windings[edge ^ 1] = winding - edges[edge].winding;
            if (!ARRAY_PUSH(ctx, pending, edge ^ 1)) return false;
        }
        if (!context_poll(ctx)) return false;
    }
    for (size_t i = 0; i < triangulation->edges.count; i++)
        edges[i].winding = windings[i];
    return true;
}
