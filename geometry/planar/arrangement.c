// Snap rounding, after Hobby, "Practical segment intersection with finite precision output" (1999),
// but on curves and with no grid. Ends and crossings that lie close together become one node, and
// every segment that passes one of them is cut there. Curves that share a stretch, exactly or
// nearly, then have edges between the same nodes, which are merged. Distances are in snaps.
#include "geometry/planar/arrangement.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/base/disjoint_sets.h"
#include "geometry/planar/crossings.h"

// Points this close are one node, so that two segments pass any two nodes in the same order.
#define NODE_SIZE 3

// Edges between the same nodes are one if they keep this close. Each may miss a node by 1.
#define SAME_WAY 2

// A gap this wide owes nothing to snapping, and needs no second look.
#define CLEAR_GAP 16

typedef struct Cut {
    double t;
    uint32_t node;
} Cut;

typedef struct Arranger {
    Context *ctx;
    Arrangement *arrangement;
    uint32_t *ends; // the points at which each segment starts and ends
    BoxTree tree;   // over the points
    DisjointSets nodes;
    ARRAY(Cut) cuts;    // of one segment
    uint32_t *leaders;  // for each node, the last leader that has it as its lower one
    IndexArray earlier; // for each edge, the leader before it in such a list
} Arranger;

static bool add_point(Arranger *arranger, Vec2 point, uint32_t *index) {
    Vec2Array *points = &arranger->arrangement->points;
    *index = (uint32_t)points->count;
    return ARRAY_PUSH(arranger->ctx, points, point);
}

// The ends of borders come first, so that they name their nodes and stay where they are.
static bool add_ends(Arranger *arranger) {
    const MonotoneSegments *segments = &arranger->arrangement->segments;
    uint32_t *ends = arranger->ends = NEW(arranger->ctx, uint32_t, 2 * segments->count);
    if (!ends) return false;
    for (int inner = 0; inner < 2; inner++)
        for (size_t i = 0; i < segments->count; i++)
            if ((segments->items[i].range.low > 0) == inner &&
                !add_point(arranger, path_start(&segments->items[i].path), &ends[2 * i]))
                return false;
    for (size_t i = 0; i < segments->count; i++) {
        Vec2 end = path_end(&segments->items[i].path);
        if (i + 1 < segments->count && vec2_equal(end, path_start(&segments->items[i + 1].path)))
            ends[2 * i + 1] = ends[2 * i + 2];
        else if (!add_point(arranger, end, &ends[2 * i + 1]))
            return false;
    }
    return true;
}

// A point that repeats an earlier one has no neighbours of its own to join. That keeps a node of
// very many crossings from costing their square.
static void join_neighbours(Arranger *arranger, uint32_t index, bool *repeats) {
    const Vec2 *points = arranger->arrangement->points.items;
    Box near = box_around(vec3_from_xy(points[index]), NODE_SIZE);
    for (uint32_t cursor = 0, other = 0; box_tree_next(&arranger->tree, near, &cursor, &other);) {
        if (other == index) continue;
        sets_join(arranger->nodes, index, other);
        repeats[other] |=
            other > index && vec2_distance(points[index], points[other]) < 1.0 / CLEAR_GAP;
    }
}

static bool gather_nodes(Arranger *arranger) {
    Context *ctx = arranger->ctx;
    const Vec2Array *points = &arranger->arrangement->points;
    Box *boxes = NEW(ctx, Box, points->count);
    bool *repeats = NEW_ZEROED(ctx, bool, points->count);
    arranger->leaders = NEW(ctx, uint32_t, points->count);
    if (!boxes || !repeats || !arranger->leaders) return false;
    memset(arranger->leaders, 0xff, points->count * sizeof *arranger->leaders);
    for (size_t i = 0; i < points->count; i++)
        boxes[i] = box_around(vec3_from_xy(points->items[i]), 0);
    if (!sets_create(ctx, points->count, &arranger->nodes) ||
        !box_tree_build(ctx, boxes, points->count, &arranger->tree))
        return false;
    for (uint32_t i = 0; i < points->count; i++) {
        if (!repeats[i]) join_neighbours(arranger, i, repeats);
        if (!context_poll(ctx)) return false;
    }
    return true;
}

static bool may_reach(const FatLine *line, Box box) {
    Vec3 size = vec3_sub(box.max, box.min);
    double height = fat_line_height(line, vec3_xy(box_center(box)));
    double radius = 1 + (fabs(line->direction.x) * size.y + fabs(line->direction.y) * size.x) / 2;
    return height + radius >= line->across.low && height - radius <= line->across.high;
}

static int by_parameter(const void *a, const void *b) {
    const Cut *first = a, *second = b;
    return first->t != second->t ? compare_numbers(first->t, second->t)
                                 : compare_numbers(first->node, second->node);
}

// Lists the nodes that a segment passes between those of its ends.
static bool find_cuts(Arranger *arranger, const MonotoneSegment *segment, uint32_t from,
                      uint32_t to) {
    FatLine line = fat_line(&segment->path);
    Box near = box_inflate(segment->box, 1);
    arranger->cuts.count = 0;
    for (uint32_t cursor = 0; cursor < arranger->tree.node_count;) {
        const BoxNode *at = &arranger->tree.nodes[cursor];
        bool is_near = box_overlaps(at->box, near) && may_reach(&line, at->box);
        cursor = is_near ? cursor + 1 : at->end;
        if (!is_near || at->item == NO_INDEX) continue;
        Cut cut = {.node = sets_find(arranger->nodes, at->item)};
        bool is_known = cut.node == from || cut.node == to ||
                        (arranger->cuts.count > 0 && ARRAY_LAST(&arranger->cuts).node == cut.node);
        if (!context_poll(arranger->ctx) ||
            (!is_known && segment_passes(segment, vec3_xy(at->box.min), 1, &cut.t) &&
             !ARRAY_PUSH(arranger->ctx, &arranger->cuts, cut)))
            return false;
    }
    if (arranger->cuts.count > 1)
        qsort(arranger->cuts.items, arranger->cuts.count, sizeof(Cut), by_parameter);
    return true;
}

static uint32_t other_node(const ArrangedEdge *edge, uint32_t node) {
    return edge->nodes[edge->nodes[0] == node];
}

// An end that the edges share says nothing of their order.
double edges_gap(const Arrangement *arrangement, const ArrangedEdge *const edges[2], uint32_t node,
                 Vec2 diagonal) {
    static const double SHARES[] = {0.5, 0.8, 0.2, 1};
    const Vec2 *points = arrangement->points.items;
    uint32_t ends[] = {other_node(edges[0], node), other_node(edges[1], node)};
    Interval levels = {
        vec2_dot(diagonal, points[node]),
        lesser(vec2_dot(diagonal, points[ends[0]]), vec2_dot(diagonal, points[ends[1]]))};
    double widest = 0;
    for (size_t i = 0; i < COUNT_OF(SHARES) - (ends[0] == ends[1]) && fabs(widest) < CLEAR_GAP;
         i++) {
        Vec2 at[2];
        for (int k = 0; k < 2; k++)
            at[k] = segment_at_level(&arrangement->segments.items[edges[k]->segment], diagonal,
                                     interval_at(levels, SHARES[i]), NULL);
        double gap = vec2_cross(vec2_direction(diagonal), vec2_sub(at[1], at[0]));
        if (fabs(gap) > fabs(widest)) widest = gap;
    }
    return widest;
}

static bool add_edge(Arranger *arranger, uint32_t segment, Cut from, Cut to) {
    Arrangement *arrangement = arranger->arrangement;
    uint32_t index = (uint32_t)arrangement->edges.count;
    uint32_t low = from.node < to.node ? from.node : to.node, last = arranger->leaders[low];
    ArrangedEdge edge = {segment, {from.t, to.t}, {from.node, to.node}, index, NO_INDEX};
    uint32_t high = other_node(&edge, low);
    Vec2 diagonal =
        diagonal_along(vec2_sub(arrangement->points.items[high], arrangement->points.items[low]));
    for (uint32_t i = last; i != NO_INDEX && edge.leader == index; i = arranger->earlier.items[i]) {
        ArrangedEdge *leader = &arrangement->edges.items[i];
        if (other_node(leader, low) != high ||
            fabs(edges_gap(arrangement, (const ArrangedEdge *[]){leader, &edge}, low, diagonal)) >
                SAME_WAY)
            continue;
        edge.leader = i;
        edge.follower = leader->follower;
        leader->follower = index;
    }
    if (edge.leader == index) arranger->leaders[low] = index;
    return context_poll(arranger->ctx) && ARRAY_PUSH(arranger->ctx, &arranger->earlier, last) &&
           ARRAY_PUSH(arranger->ctx, &arrangement->edges, edge);
}

static bool cut_segment(Arranger *arranger, uint32_t index) {
    const uint32_t *ends = &arranger->ends[2 * (size_t)index];
    Cut from = {0, sets_find(arranger->nodes, ends[0])};
    Cut end = {1, sets_find(arranger->nodes, ends[1])};
    if (from.node == end.node) return true;
    if (!find_cuts(arranger, &arranger->arrangement->segments.items[index], from.node, end.node))
        return false;
    for (size_t i = 0; i <= arranger->cuts.count; i++) {
        Cut to = i < arranger->cuts.count ? arranger->cuts.items[i] : end;
        if (to.node == from.node) continue;
        if (!add_edge(arranger, index, from, to)) return false;
        from = to;
    }
    return true;
}

bool borders_arrange(Context *ctx, const Border *borders, const IndexArray *listed, SnapFrame frame,
                     Arrangement *arrangement) {
    *arrangement = (Arrangement){frame};
    Arranger arranger = {ctx, arrangement};
    for (size_t i = 0; i < listed->count; i++)
        if (!segments_add(ctx, &borders[listed->items[i]].path, listed->items[i], frame,
                          &arrangement->segments))
            return false;
    if (!add_ends(&arranger) ||
        !segments_add_crossings(ctx, &arrangement->segments, &arrangement->points) ||
        !gather_nodes(&arranger))
        return false;
    for (uint32_t i = 0; i < arrangement->segments.count; i++)
        if (!cut_segment(&arranger, i)) return false;
    return true;
}
