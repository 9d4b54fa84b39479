// The faces of a planar subdivision, from its half-edges: de Berg, Cheong, van Kreveld and
// Overmars, "Computational Geometry", section 2.3. Cycles that bound the same area, or that a seam
// joins, are one piece. A line with the same piece on both sides divides nothing, and is left out.
#include "geometry/brep/split/pieces.h"

#include "geometry/base/buckets.h"
#include "geometry/base/disjoint_sets.h"
#include "geometry/math/tolerance.h"
#include "geometry/mesh/mesh.h"

#define STEPS_PER_PIECE 4 // enough to follow a piece that turns little
#define BISECTIONS 40     // down to the model's precision

// Borders that coincide in space are the two sides of a seam if they are this share of the domain
// apart.
#define SEAM_WIDTH 0.05

// Line i runs forward as half-edge 2 i and backward as 2 i + 1. A half-edge has its piece on its
// left, so a border runs only forward.
typedef struct Subdivision {
    Context *ctx;
    const SplitFace *face;
    const GraphEdge *lines;
    uint32_t count;      // of half-edges
    uint32_t *nodes;     // at which each starts
    uint32_t *turn;      // the next half-edge clockwise round that node
    bool *removed;       // lines
    DisjointSets pieces; // of half-edges
} Subdivision;

static const Path *path_of(const Subdivision *plane, uint32_t half) {
    return &plane->lines[half / 2].border.path;
}

static bool is_border(const Subdivision *plane, uint32_t half) {
    return plane->lines[half / 2].source != NO_INDEX;
}

static bool is_used(const Subdivision *plane, uint32_t half) {
    return !plane->removed[half / 2] && (half % 2 == 0 || !is_border(plane, half));
}

// From a half-edge's start to its point at `t`, in shares of the domain.
static Vec2 offset_along(const Subdivision *plane, uint32_t half, double t) {
    const Path *path = path_of(plane, half);
    Vec2 point = path_point(path, half % 2 ? path_range(path).high - t : t, NULL);
    return split_face_shares(plane->face,
                             vec2_sub(point, half % 2 ? path_end(path) : path_start(path)));
}

static double extent_of(const Subdivision *plane, uint32_t half) {
    double furthest = 0;
    for (int i = 1; i <= STEPS_PER_PIECE; i++)
        furthest =
            greater(furthest,
                    vec2_length(offset_along(
                        plane, half, path_range(path_of(plane, half)).high * i / STEPS_PER_PIECE)));
    return furthest;
}

// Lines that do not cross leave any circle round a node in their order at the node. Unlike their
// tangents, this tells apart lines that set out together.
static double leaving_angle(const Subdivision *plane, uint32_t half, double radius) {
    Interval bracket = {0, 1.0 / STEPS_PER_PIECE};
    while (bracket.high < path_range(path_of(plane, half)).high &&
           vec2_length(offset_along(plane, half, bracket.high)) < radius)
        bracket = (Interval){bracket.high, bracket.high + 1.0 / STEPS_PER_PIECE};
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = interval_at(bracket, 0.5);
        *(vec2_length(offset_along(plane, half, middle)) < radius ? &bracket.low : &bracket.high) =
            middle;
    }
    Vec2 offset = offset_along(plane, half, bracket.high);
    return atan2(offset.y, offset.x);
}

static void order_node(const Subdivision *plane, uint32_t *halves, size_t count, double *angles) {
    double radius = INFINITY;
    for (size_t i = 0; count > 2 && i < count; i++)
        radius = lesser(radius, extent_of(plane, halves[i]) / 2);
    for (size_t i = 0; count > 2 && i < count; i++) {
        uint32_t half = halves[i];
        angles[half] = leaving_angle(plane, half, radius);
        size_t k = i;
        for (; k > 0 && angles[halves[k - 1]] < angles[half]; k--)
            halves[k] = halves[k - 1];
        halves[k] = half;
    }
    for (size_t i = 0; i < count; i++)
        plane->turn[halves[i]] = halves[(i + 1) % count];
}

static bool order_nodes(Subdivision *plane) {
    Context *ctx = plane->ctx;
    Vec3 *starts = NEW(ctx, Vec3, plane->count);
    double *angles = NEW(ctx, double, plane->count);
    plane->turn = NEW(ctx, uint32_t, plane->count);
    if (!starts || !angles || !plane->turn) return false;
    for (uint32_t half = 0; half < plane->count; half++) {
        Vec2 uv = half % 2 ? path_end(path_of(plane, half)) : path_start(path_of(plane, half));
        starts[half] = vec3_from_xy(uv);
    }
    Buckets nodes;
    plane->nodes = points_first_equal(ctx, starts, plane->count);
    if (!plane->nodes || !buckets_create(ctx, plane->nodes, plane->count, plane->count, &nodes))
        return false;
    for (size_t node = 0; node < plane->count; node++) {
        if (!context_poll(ctx)) return false;
        order_node(plane, bucket_items(nodes, node), bucket_size(nodes, node), angles);
    }
    return true;
}

// The half-edge that goes on round the same area.
static uint32_t next_half(const Subdivision *plane, uint32_t half) {
    uint32_t next = plane->turn[half ^ 1];
    while (next != (half ^ 1) && !is_used(plane, next))
        next = plane->turn[next];
    return next;
}

static bool refuse_tangle(Context *ctx) {
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "the cuts run so nearly along each other, or along a border, that their order "
                "cannot be told");
}

// The half-edges round an area, as borders that run forward.
static bool walk_cycle(const Subdivision *plane, uint32_t first, bool *seen, BorderArray *cycle) {
    uint32_t half = first;
    do {
        Border border = plane->lines[half / 2].border;
        if (seen[half] || !is_used(plane, half)) return refuse_tangle(plane->ctx);
        if (!path_part(plane->ctx, &border.path, path_range(&border.path), &border.path))
            return false;
        if (half % 2) path_reverse(&border.path);
        if (!ARRAY_PUSH(plane->ctx, cycle, border)) return false;
        seen[half] = true;
        sets_join(plane->pieces, first, half);
        half = next_half(plane, half);
    } while (half != first);
    return true;
}

typedef struct Cycle {
    uint32_t half;
    double area; // negative round a hole
    Region region;
} Cycle;

typedef ARRAY(Cycle) Cycles;

static bool find_cycles(const Subdivision *plane, Cycles *cycles) {
    bool *seen = NEW_ZEROED(plane->ctx, bool, plane->count);
    for (uint32_t half = 0; seen && half < plane->count; half++) {
        if (seen[half] || !is_used(plane, half)) continue;
        BorderArray borders = {0};
        Cycle cycle = {half};
        if (!walk_cycle(plane, half, seen, &borders) ||
            !region_from_borders(plane->ctx, borders.items, borders.count, &cycle.region) ||
            !borders_rough_area(plane->ctx, borders.items, borders.count, &cycle.area) ||
            !ARRAY_PUSH(plane->ctx, cycles, cycle))
            return false;
    }
    return seen != NULL;
}

// A hole belongs to the smallest cycle around it, among those that it does not touch.
static bool join_holes(const Subdivision *plane, const Cycles *cycles) {
    Context *ctx = plane->ctx;
    DisjointSets figures;
    BoxTree tree;
    Box *boxes = NEW(ctx, Box, cycles->count);
    if (!boxes || !sets_create(ctx, plane->count, &figures)) return false;
    for (uint32_t half = 0; half < plane->count; half += 2)
        sets_join(figures, plane->nodes[half], plane->nodes[half + 1]);
    for (size_t i = 0; i < cycles->count; i++)
        boxes[i] = cycles->items[i].region.box;
    if (!box_tree_build(ctx, boxes, cycles->count, &tree)) return false;

    for (size_t i = 0; i < cycles->count; i++) {
        const Cycle *hole = &cycles->items[i], *best = NULL;
        Vec2 uv = path_start(&hole->region.borders->path);
        Vec3 point = {uv.x, uv.y};
        for (uint32_t cursor = 0, k = 0;
             hole->area <= 0 && box_tree_next(&tree, (Box){point, point}, &cursor, &k);) {
            const Cycle *outer = &cycles->items[k];
            if (!context_poll(ctx)) return false;
            if (outer->area > 0 &&
                (!best || box_diagonal(outer->region.box) < box_diagonal(best->region.box)) &&
                sets_find(figures, plane->nodes[outer->half]) !=
                    sets_find(figures, plane->nodes[hole->half]) &&
                region_contains(&outer->region, uv))
                best = outer;
        }
        if (best) sets_join(plane->pieces, hole->half, best->half);
    }
    return true;
}

// The lines of borders come first, in the order of their borders and along them.
static uint32_t find_line(const Subdivision *plane, BorderFoot foot) {
    uint32_t low = 0, high = plane->count / 2;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        const GraphEdge *line = &plane->lines[middle];
        bool before =
            line->source == foot.border ? line->range.low <= foot.t : line->source < foot.border;
        *(before ? &low : &high) = middle;
    }
    return low;
}

static bool join_seams(const Subdivision *plane) {
    const SplitFace *face = plane->face;
    for (uint32_t i = 0; i < plane->count / 2 && is_border(plane, 2 * i); i++) {
        const GraphEdge *line = &plane->lines[i];
        const CurveOnSurface *lifted = &face->lifteds[line->source];
        if (!context_poll(plane->ctx)) return false;
        if (line->is_cut || curve_on_surface_length_at(lifted, line->range.high) -
                                    curve_on_surface_length_at(lifted, line->range.low) <=
                                2 * ESTIMATE_MARGIN * face->snap)
            continue;
        Vec2 uv = path_point(&lifted->border->path, interval_at(line->range, OFF_MIDDLE), NULL);
        BorderFoot foot;
        for (uint32_t cursor = 0; split_face_next_foot(face, uv, &cursor, &foot);)
            if (split_face_separation(face, uv, foot.uv) > SEAM_WIDTH &&
                !split_face_is_pole(face, foot.border))
                sets_join(plane->pieces, 2 * i, 2 * find_line(plane, foot));
    }
    return true;
}

// Leaves out the lines that divide nothing, and joins the pieces that no cut borders on.
static bool settle_pieces(const Subdivision *plane) {
    bool *is_cut = NEW_ZEROED(plane->ctx, bool, plane->count);
    if (!is_cut) return false;
    for (uint32_t half = 0; half < plane->count; half += 2)
        plane->removed[half / 2] =
            !is_border(plane, half) &&
            sets_find(plane->pieces, half) == sets_find(plane->pieces, half + 1);
    for (uint32_t half = 0; half < plane->count; half++)
        if (is_used(plane, half) && plane->lines[half / 2].is_cut)
            is_cut[sets_find(plane->pieces, half)] = true;
    for (uint32_t half = 0, rest = NO_INDEX; half < plane->count; half++) {
        if (!is_used(plane, half) || is_cut[sets_find(plane->pieces, half)]) continue;
        if (rest == NO_INDEX) rest = half;
        sets_join(plane->pieces, rest, half);
    }
    return true;
}

// A bridge that collapses is left for the next reader of the loop to heal in the same way.
static bool loop_from_cycle(Context *ctx, const BorderArray *cycle, Loop *loop) {
    *loop = (Loop){.trims = NEW(ctx, Trim, cycle->count)};
    for (size_t i = 0; loop->trims && i < cycle->count; i++) {
        const Border *border = &cycle->items[i];
        if (border->collapses && !cycle->items[(i + 1) % cycle->count].collapses) continue;
        Trim *trim = &loop->trims[loop->count++];
        trim->edge = border->edge;
        if (!path_as_curve(ctx, &border->path, &trim->curve)) return false;
    }
    return loop->trims != NULL;
}

static bool gather_pieces(const Subdivision *plane, const Face *given, FaceList *pieces) {
    Context *ctx = plane->ctx;
    ARRAY(Loop) *loops = context_allocate_zeroed(ctx, plane->count, sizeof *loops);
    ARRAY(Face) faces = {0};
    bool *seen = NEW_ZEROED(ctx, bool, plane->count);
    if (!loops || !seen) return false;
    for (uint32_t half = 0; half < plane->count; half++) {
        if (seen[half] || !is_used(plane, half)) continue;
        BorderArray cycle = {0};
        Loop loop;
        uint32_t piece = sets_find(plane->pieces, half);
        if (!walk_cycle(plane, half, seen, &cycle) || !loop_from_cycle(ctx, &cycle, &loop) ||
            !ARRAY_PUSH(ctx, &loops[piece], loop))
            return false;
    }
    Surface square = {given->surface.u, given->surface.v, given->surface.controls,
                      .analytic = given->surface.analytic};
    for (uint32_t piece = 0; piece < plane->count; piece++) {
        Face part = {square, {loops[piece].count, loops[piece].items}, .reversed = given->reversed};
        if (loops[piece].count > 0 && !ARRAY_PUSH(ctx, &faces, part)) return false;
    }
    *pieces = (FaceList){faces.count, faces.items};
    return true;
}

bool graph_pieces(Context *ctx, const SplitFace *face, const PlanarGraph *graph, const Face *given,
                  FaceList *pieces) {
    Subdivision plane = {ctx, face, graph->items, (uint32_t)(2 * graph->count),
                         .removed = NEW_ZEROED(ctx, bool, graph->count)};
    Cycles cycles = {0};
    return plane.removed && sets_create(ctx, plane.count, &plane.pieces) && order_nodes(&plane) &&
           find_cycles(&plane, &cycles) && join_holes(&plane, &cycles) && join_seams(&plane) &&
           settle_pieces(&plane) && gather_pieces(&plane, given, pieces);
}
