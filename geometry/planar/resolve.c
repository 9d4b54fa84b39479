// The rule is put to each face of the loops' arrangement, and an edge stays if just one of its
// sides is kept. Since a face has one verdict, what stays always closes.
#include "geometry/planar/resolve.h"

#include <string.h>

#include "geometry/planar/separation.h"

// Borders this close meet, as a share of their box. If the faces' winding numbers then disagree,
// some lay at just about that distance, and a wider one is tried.
#define FIRST_SNAP 1e-9
#define SNAP_GROWTH 8
#define ATTEMPTS 6

typedef struct Resolver {
    Context *ctx, *scratch;
    const ClosedLoops *closed;
    WindingRule rule;
    bool *is_lone;     // for each loop: whether it is left out of the arrangement
    IndexArray listed; // the other loops' borders
    LoopIndex index;
    Arrangement arrangement;
    Embedding embedding;
    uint32_t *next; // for each half-edge that stays and is not yet taken, the one that follows it
    ClosedLoops *kept;
    double moved;
} Resolver;

// Numbered trims are a model's own edges, and those of one loop cross only by its noise. Such a
// loop is taken as it is, unless it comes near another.
static bool find_lone_loops(Resolver *resolver, Box box) {
    const BorderArray *borders = &resolver->closed->borders;
    bool has_numbers = false;
    for (size_t i = 0; i < borders->count; i++)
        has_numbers |= borders->items[i].edge != NO_INDEX;
    resolver->is_lone = NEW(resolver->scratch, bool, resolver->closed->loops.count);
    if (!resolver->is_lone) return false;
    memset(resolver->is_lone, has_numbers, resolver->closed->loops.count);
    if (!has_numbers) return true;

    SCRATCH(scratch, resolver->ctx);
    Region region;
    BorderPairs suspects = {0};
    if (!region_from_borders(&scratch, borders->items, borders->count, &region) ||
        !region_suspect_pairs(&scratch, &region, FIRST_SNAP * box_diagonal(box), &suspects))
        return false;
    for (size_t i = 0; i < suspects.count; i++)
        resolver->is_lone[borders->items[suspects.items[i].first].loop] =
            resolver->is_lone[borders->items[suspects.items[i].second].loop] = false;
    return true;
}

// Of two borders that overlap, a numbered one is kept, or else the first.
static bool list_borders(Resolver *resolver) {
    const BorderArray *borders = &resolver->closed->borders;
    for (int is_plain = 0; is_plain < 2; is_plain++)
        for (uint32_t i = 0; i < borders->count; i++)
            if ((borders->items[i].edge == NO_INDEX) == is_plain &&
                !resolver->is_lone[borders->items[i].loop] &&
                !ARRAY_PUSH(resolver->scratch, &resolver->listed, i))
                return false;
    return true;
}

static const MonotoneSegment *segment_of(const Resolver *resolver, uint32_t half_edge) {
    const Arrangement *arrangement = &resolver->arrangement;
    return &arrangement->segments.items[arrangement->edges.items[half_edge / 2].segment];
}

// A lone loop is a group by itself, and one that has shrunk to a node is in none.
static bool group_loops(Resolver *resolver) {
    const Arrangement *arrangement = &resolver->arrangement;
    size_t count = resolver->closed->loops.count;
    uint32_t *groups = NEW(resolver->scratch, uint32_t, count);
    double *reaches = NEW_ZEROED(resolver->scratch, double, count);
    if (!groups || !reaches) return false;
    for (uint32_t i = 0; i < count; i++)
        groups[i] = resolver->is_lone[i] ? (uint32_t)arrangement->points.count + i : NO_INDEX;
    for (uint32_t i = 0; i < arrangement->edges.count; i++) {
        uint32_t loop = resolver->closed->borders.items[segment_of(resolver, 2 * i)->border].loop;
        groups[loop] = resolver->embedding.rightmost[arrangement->edges.items[i].nodes[0]];
        reaches[loop] = arrangement_point(arrangement, groups[loop]).x;
    }
    bool are_arranged = resolver->listed.count == resolver->closed->borders.count;
    resolver->index = (LoopIndex){resolver->closed, groups, are_arranged ? reaches : NULL};
    return true;
}

static bool is_kept(const Resolver *resolver, const WindingArray *windings) {
    return resolver->rule.keeps(resolver->rule.data, windings);
}

// Each half-edge that stays goes on with the sharpest left turn, so that no two loops cross.
static bool link_half_edges(Resolver *resolver, const WindingArray *windings) {
    const Embedding *embedding = &resolver->embedding;
    size_t count = 2 * resolver->arrangement.edges.count;
    bool *keeps_left = NEW(resolver->scratch, bool, count);
    resolver->next = NEW(resolver->scratch, uint32_t, count);
    if (!keeps_left || !resolver->next) return false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t face = embedding->faces[i];
        keeps_left[i] = face == i ? is_kept(resolver, &windings[i]) : face < i && keeps_left[face];
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t next =
            keeps_left[i] && !keeps_left[i ^ 1] ? embedding_next(embedding, i) : NO_INDEX;
        while (next != NO_INDEX && keeps_left[next ^ 1])
            next = embedding->clockwise[next];
        resolver->next[i] = next;
    }
    return context_poll(resolver->ctx);
}

// Where a half-edge starts, on its border's parameter.
static double parameter_of(const Resolver *resolver, uint32_t half_edge) {
    Interval range = resolver->arrangement.edges.items[half_edge / 2].range;
    return interval_at(segment_of(resolver, half_edge)->range,
                       half_edge % 2 ? range.high : range.low);
}

static Vec2 point_of(const Resolver *resolver, uint32_t half_edge) {
    const Arrangement *arrangement = &resolver->arrangement;
    return arrangement_point(arrangement, half_edge_node(arrangement, half_edge));
}

static bool goes_on_along_border(const Resolver *resolver, uint32_t half_edge, uint32_t next) {
    return next == (half_edge % 2 ? half_edge - 2 : half_edge + 2) &&
           segment_of(resolver, half_edge)->border == segment_of(resolver, next)->border;
}

static bool keep_border(Resolver *resolver, Border border) {
    border.loop = (uint32_t)resolver->kept->loops.count - 1;
    ARRAY_LAST(&resolver->kept->loops).count++;
    return ARRAY_PUSH(resolver->ctx, &resolver->kept->borders, border);
}

static bool begin_loop(Resolver *resolver) {
    ClosedLoops *kept = resolver->kept;
    return ARRAY_PUSH(resolver->ctx, &kept->loops, (ClosedLoop){kept->borders.count});
}

// Keeps the part of one border from half-edge `first` to half-edge `last`.
static bool keep_part(Resolver *resolver, uint32_t first, uint32_t last) {
    Border border = resolver->closed->borders.items[segment_of(resolver, first)->border];
    Interval range =
        interval_between(parameter_of(resolver, first), parameter_of(resolver, last ^ 1));
    Vec2 start = point_of(resolver, first), end = point_of(resolver, last ^ 1);
    Path *path = &border.path;
    if (!(range.low < range.high ? path_part(resolver->ctx, path, range, path)
                                 : path_line(resolver->ctx, end, start, path)))
        return false;
    if (first % 2 || range.low == range.high) path_reverse(path);
    resolver->moved = greater(resolver->moved, greater(vec2_distance(start, path_start(path)),
                                                       vec2_distance(end, path_end(path))));
    path_move_ends(path, start, end);
    return keep_border(resolver, border);
}

static bool trace_loop(Resolver *resolver, uint32_t start) {
    uint32_t *next = resolver->next;
    if (start % 2) { // it is the last of a part that runs backward
        while (start + 2 < 2 * resolver->arrangement.edges.count && next[start + 2] == start &&
               goes_on_along_border(resolver, start + 2, start))
            start += 2;
    }
    if (!begin_loop(resolver)) return false;
    for (uint32_t first = start, last = start; next[last] != NO_INDEX;) {
        uint32_t after = next[last];
        next[last] = NO_INDEX;
        if (!goes_on_along_border(resolver, last, after)) {
            if (!keep_part(resolver, first, last)) return false;
            first = after;
        }
        last = after;
    }
    return true;
}

// Not at the very middle of a border, where symmetric curves have their cusps.
static bool judge_lone_loop(Resolver *resolver, uint32_t index) {
    ClosedLoop loop = resolver->closed->loops.items[index];
    const Border *borders = loop_borders(resolver->closed, index);
    Vec2 point = path_point(&borders->path, (double)(borders->path.piece_count >> 1) + 0.46, NULL);
    WindingArray windings = {0};
    double area = 0;
    if (!loops_wind_point(resolver->scratch, &resolver->index, resolver->index.groups[index], point,
                          &windings, &(uint32_t){0}) ||
        !borders_rough_area(resolver->scratch, borders, loop.count, &area))
        return false;
    bool keeps_outside = is_kept(resolver, &windings), is_reversed = keeps_outside != (area < 0);
    if (!windings_add(resolver->scratch, &windings, loop.operand, area < 0 ? -1 : 1)) return false;
    if (is_kept(resolver, &windings) == keeps_outside) return true;

    if (!begin_loop(resolver)) return false;
    for (size_t i = 0; i < loop.count; i++) {
        Border border = borders[is_reversed ? loop.count - 1 - i : i];
        if (!path_part(resolver->ctx, &border.path, path_range(&border.path), &border.path))
            return false;
        if (is_reversed) path_reverse(&border.path);
        if (!keep_border(resolver, border)) return false;
    }
    return true;
}

static bool keep_loops(Resolver *resolver, const WindingArray *windings) {
    if (!link_half_edges(resolver, windings)) return false;
    for (uint32_t i = 0; i < resolver->closed->loops.count; i++)
        if (resolver->is_lone[i] && !judge_lone_loop(resolver, i)) return false;
    for (uint32_t i = 0; i < 2 * resolver->arrangement.edges.count; i++)
        if (resolver->next[i] != NO_INDEX && !trace_loop(resolver, i)) return false;
    return true;
}

bool loops_outline(Context *ctx, const ClosedLoops *closed, WindingRule rule, ClosedLoops *kept,
                   double *moved) {
    SCRATCH(scratch, ctx);
    *kept = (ClosedLoops){0};
    Box box = borders_box(closed->borders.items, closed->borders.count);
    if (box_size(box).x == 0 || box_size(box).y == 0) return true;
    Resolver resolver = {ctx, &scratch, closed, rule, .kept = kept, .moved = *moved};
    if (!find_lone_loops(&resolver, box) || !list_borders(&resolver)) return false;

    SnapFrame frame = snap_frame(box, FIRST_SNAP);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        Arrangement *arrangement = &resolver.arrangement;
        WindingArray *windings = NULL;
        bool agree = false;
        if (!borders_arrange(&scratch, closed->borders.items, &resolver.listed, frame,
                             arrangement) ||
            !arrangement_embed(&scratch, arrangement, &resolver.embedding) ||
            !group_loops(&resolver))
            return false;
        if (!loops_wind_faces(&scratch, &resolver.index, arrangement, &resolver.embedding,
                              &windings, &agree) ||
            (agree && !keep_loops(&resolver, windings)))
            return false;
        *moved = resolver.moved;
        if (agree) return true;
        frame.snap = vec2_scale(frame.snap, SNAP_GROWTH);
    }
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "the loops run so nearly along each other that their inside cannot be told");
}

bool loops_resolve(Context *ctx, const ClosedLoops *closed, WindingRule rule, BorderArray *kept) {
    ClosedLoops outline;
    if (!loops_outline(ctx, closed, rule, &outline, &(double){0})) return false;
    *kept = outline.borders;
    return true;
}
