// The loops are cut where they meet, and a part stays if just one of its sides is kept, turned so
// that this is its left.
#include "geometry/planar/resolve.h"

#include "geometry/planar/arrangement.h"

// Borders this close meet, as a share of their box. If what is kept then fails to close, they lay
// at just about that distance, and a wider one is tried.
#define FIRST_SNAP 1e-9
#define SNAP_GROWTH 30
#define ATTEMPTS 4

// How far to each side a part is probed, in reaches.
#define PROBE 2

typedef struct Resolver {
    Context *ctx;
    const ClosedLoops *closed;
    WindingRule rule;
    Region *regions; // of each loop alone
    BoxTree tree;    // over them
    Box box;
    double snap;
} Resolver;

static bool index_loops(Resolver *resolver) {
    const ClosedLoops *closed = resolver->closed;
    Box *boxes = NEW(resolver->ctx, Box, closed->loops.count);
    resolver->regions = NEW(resolver->ctx, Region, closed->loops.count);
    if (!boxes || !resolver->regions) return false;
    for (size_t i = 0; i < closed->loops.count; i++) {
        ClosedLoop loop = closed->loops.items[i];
        if (!region_from_borders(resolver->ctx, closed->borders.items + loop.first, loop.count,
                                 &resolver->regions[i]))
            return false;
        boxes[i] = resolver->regions[i].box;
        resolver->box = box_union(resolver->box, boxes[i]);
    }
    return box_tree_build(resolver->ctx, boxes, closed->loops.count, &resolver->tree);
}

static bool add_winding(const Resolver *resolver, WindingArray *windings, uint32_t loop,
                        int32_t number) {
    Winding added = {resolver->closed->loops.items[loop].operand, number};
    for (size_t i = 0; i < windings->count; i++) {
        if (windings->items[i].operand != added.operand) continue;
        windings->items[i].number += number;
        return true;
    }
    return number == 0 || ARRAY_PUSH(resolver->ctx, windings, added);
}

static bool wind_point(const Resolver *resolver, Vec2 point, uint32_t skipped,
                       WindingArray *windings) {
    Box at = box_around(vec3_from_xy(point), 0);
    windings->count = 0;
    for (uint32_t cursor = 0, loop = 0; box_tree_next(&resolver->tree, at, &cursor, &loop);)
        if (!context_poll(resolver->ctx) ||
            (loop != skipped && !add_winding(resolver, windings, loop,
                                             region_winding(&resolver->regions[loop], point))))
            return false;
    return true;
}

static int is_kept(const Resolver *resolver, const WindingArray *windings) {
    return resolver->rule.keeps(resolver->rule.data, windings);
}

// Not the very middle, where symmetric curves have their cusps.
static double probe_parameter(const Path *path) {
    return (double)(path->piece_count >> 1) + 0.46;
}

// Gives 1 if only the loop's left is kept, -1 if only its right, and otherwise 0.
static bool judge_lone_loop(const Resolver *resolver, uint32_t loop, WindingArray *windings,
                            int *verdict) {
    const Region *region = &resolver->regions[loop];
    const Path *path = &region->borders[0].path;
    if (!wind_point(resolver, path_point(path, probe_parameter(path), NULL), loop, windings))
        return false;
    int outside = is_kept(resolver, windings);
    double area = 0;
    if (!borders_rough_area(resolver->ctx, region->borders, region->count, &area) ||
        !add_winding(resolver, windings, loop, area < 0 ? -1 : 1))
        return false;
    *verdict =
        area < 0 ? outside - is_kept(resolver, windings) : is_kept(resolver, windings) - outside;
    return true;
}

// The same for part of a loop.
static bool judge_span(const Resolver *resolver, const Span *span, WindingArray *windings,
                       int *verdict) {
    Vec2 velocity,
        point = path_point(&span->border.path, probe_parameter(&span->border.path), &velocity);
    Vec3 size = box_size(resolver->box);
    Vec3 left = vec3_unit((Vec3){-velocity.y / size.y, velocity.x / size.x, 0});
    Vec2 step = vec2_scale((Vec2){left.x * size.x, left.y * size.y}, PROBE * resolver->snap);
    if (!wind_point(resolver, vec2_add(point, step), NO_INDEX, windings)) return false;
    *verdict = is_kept(resolver, windings);
    if (!wind_point(resolver, vec2_sub(point, step), NO_INDEX, windings)) return false;
    *verdict = span->repeats ? 0 : *verdict - is_kept(resolver, windings);
    return true;
}

static bool is_lone(const Resolver *resolver, const Arrangement *arrangement, uint32_t loop) {
    ClosedLoop borders = resolver->closed->loops.items[loop];
    for (size_t i = borders.first; i < borders.first + borders.count; i++)
        if (arrangement->touched[i]) return false;
    return true;
}

// `*closes` tells whether as many of the kept spans leave each node as reach it.
static bool keep_spans(const Resolver *resolver, const Arrangement *arrangement, BorderArray *kept,
                       bool *closes) {
    int *balances = NEW_ZEROED(resolver->ctx, int, arrangement->node_count);
    if (!balances) return false;
    WindingArray windings = {0};
    bool lone = false;
    int verdict = 0;
    for (size_t i = 0; i < arrangement->spans.count; i++) {
        Span *span = &arrangement->spans.items[i];
        uint32_t loop = span->border.loop;
        if (i == 0 || loop != span[-1].border.loop) {
            lone = is_lone(resolver, arrangement, loop);
            if (lone && !judge_lone_loop(resolver, loop, &windings, &verdict)) return false;
        }
        if (!lone && !judge_span(resolver, span, &windings, &verdict)) return false;
        if (verdict < 0) path_reverse(&span->border.path);
        if (verdict != 0 && !ARRAY_PUSH(resolver->ctx, kept, span->border)) return false;
        balances[span->from] += verdict;
        balances[span->to] -= verdict;
    }
    *closes = true;
    for (size_t node = 0; node < arrangement->node_count; node++)
        *closes = *closes && balances[node] == 0;
    return true;
}

bool loops_resolve(Context *ctx, const ClosedLoops *closed, WindingRule rule, BorderArray *kept) {
    *kept = (BorderArray){0};
    Resolver resolver = {ctx, closed, rule, .box = box_empty()};
    if (!index_loops(&resolver)) return false;
    Vec3 size = box_size(resolver.box);
    if (size.x == 0 || size.y == 0) return true;
    Vec3 far = vec3_max(vec3_scale(resolver.box.min, -1), resolver.box.max);
    resolver.snap =
        greater(FIRST_SNAP, COMPOUND_ROUNDING * greater(far.x / size.x, far.y / size.y));

    for (int attempt = 0; attempt < ATTEMPTS; attempt++, resolver.snap *= SNAP_GROWTH) {
        Arrangement arrangement;
        bool closes = false;
        kept->count = 0;
        if (!borders_arrange(ctx, &closed->borders, resolver.box, resolver.snap, &arrangement) ||
            !keep_spans(&resolver, &arrangement, kept, &closes))
            return false;
        if (closes) return true;
    }
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "the loops run so nearly along each other that their inside cannot be told");
}
