// From healed loops to the boundary of what they keep. The loops are cut where they meet, and a
// part stays if just one of its sides is kept, turned so that this is its left.
#include "geometry/brep/heal.h"
#include "geometry/brep/triangle.h"
#include "geometry/planar/arrangement.h"
#include "geometry/planar/clip.h"

// Borders this close meet, as a share of their box. If what is kept then fails to close, they lay
// at just about that distance, and a wider one is tried.
#define FIRST_REACH 1e-9
#define REACH_GROWTH 30
#define ATTEMPTS 4

// How far to each side a part is probed, in reaches.
#define PROBE 2

// CAD trims along a side of the domain waver about it by up to this share of its width.
#define SIDE_NOISE 1e-6

typedef struct Sorter {
    Context *ctx;
    const HealedLoops *healed;
    Region *regions; // of each loop alone
    BoxTree tree;    // over them
    Box box;
    double reach;
} Sorter;

static bool index_loops(Sorter *sorter) {
    const HealedLoops *healed = sorter->healed;
    Box *boxes = NEW(sorter->ctx, Box, healed->loops.count);
    sorter->regions = NEW(sorter->ctx, Region, healed->loops.count);
    if (!boxes || !sorter->regions) return false;
    for (size_t i = 0; i < healed->loops.count; i++) {
        ClosedLoop loop = healed->loops.items[i];
        if (!region_from_borders(sorter->ctx, healed->borders.items + loop.first, loop.count,
                                 &sorter->regions[i]))
            return false;
        boxes[i] = sorter->regions[i].box;
        sorter->box = box_union(sorter->box, boxes[i]);
    }
    return box_tree_build(sorter->ctx, boxes, healed->loops.count, &sorter->tree);
}

// Which loops enclose a point.
typedef struct Enclosure {
    bool in_loops;    // by the even-odd rule
    IndexArray holes; // those that do; a hole drawn as several loops is even-odd in itself
} Enclosure;

static bool toggle(const Sorter *sorter, Enclosure *enclosure, uint32_t loop) {
    uint32_t hole = (uint32_t)sorter->healed->loops.items[loop].hole;
    IndexArray *holes = &enclosure->holes;
    if (hole == 0) enclosure->in_loops = !enclosure->in_loops;
    for (size_t i = 0; i < holes->count; i++) {
        if (holes->items[i] != hole) continue;
        holes->items[i] = ARRAY_POP(holes);
        return true;
    }
    return hole == 0 || ARRAY_PUSH(sorter->ctx, holes, hole);
}

static bool enclose(const Sorter *sorter, Vec2 point, uint32_t skipped, Enclosure *enclosure) {
    Box at = {{point.x, point.y, 0}, {point.x, point.y, 0}};
    enclosure->in_loops = false;
    enclosure->holes.count = 0;
    for (uint32_t cursor = 0, loop = 0; box_tree_next(&sorter->tree, at, &cursor, &loop);)
        if (!context_poll(sorter->ctx) ||
            (loop != skipped && region_contains(&sorter->regions[loop], point) &&
             !toggle(sorter, enclosure, loop)))
            return false;
    return true;
}

static int is_kept(const Enclosure *enclosure) {
    return enclosure->in_loops && enclosure->holes.count == 0;
}

// Not the very middle, where symmetric curves have their cusps.
static double probe_parameter(const Path *path) {
    return (double)(path->piece_count >> 1) + 0.46;
}

// Gives 1 if only the loop's left is kept, -1 if only its right, and otherwise 0.
static bool judge_lone_loop(const Sorter *sorter, uint32_t loop, Enclosure *enclosure,
                            int *verdict) {
    const Region *region = &sorter->regions[loop];
    const Path *path = &region->borders[0].path;
    if (!enclose(sorter, path_point(path, probe_parameter(path), NULL), loop, enclosure))
        return false;
    int outside = is_kept(enclosure);
    double area = 0;
    if (!toggle(sorter, enclosure, loop) ||
        !borders_rough_area(sorter->ctx, region->borders, region->count, &area))
        return false;
    *verdict = area < 0 ? outside - is_kept(enclosure) : is_kept(enclosure) - outside;
    return true;
}

// The same for part of a loop.
static bool judge_span(const Sorter *sorter, const Span *span, Enclosure *enclosure, int *verdict) {
    Vec2 velocity,
        point = path_point(&span->border.path, probe_parameter(&span->border.path), &velocity);
    Vec3 size = box_size(sorter->box);
    Vec3 left = vec3_unit((Vec3){-velocity.y / size.y, velocity.x / size.x, 0});
    Vec2 step = vec2_scale((Vec2){left.x * size.x, left.y * size.y}, PROBE * sorter->reach);
    if (!enclose(sorter, vec2_add(point, step), NO_INDEX, enclosure)) return false;
    *verdict = is_kept(enclosure);
    if (!enclose(sorter, vec2_sub(point, step), NO_INDEX, enclosure)) return false;
    *verdict = span->repeats ? 0 : *verdict - is_kept(enclosure);
    return true;
}

static bool is_lone(const Sorter *sorter, const Arrangement *arrangement, uint32_t loop) {
    ClosedLoop borders = sorter->healed->loops.items[loop];
    for (size_t i = borders.first; i < borders.first + borders.count; i++)
        if (arrangement->touched[i]) return false;
    return true;
}

// `*closes` tells whether as many of the kept spans leave each node as reach it.
static bool keep_spans(const Sorter *sorter, const Arrangement *arrangement, BorderArray *kept,
                       bool *closes) {
    int *balances = NEW_ZEROED(sorter->ctx, int, arrangement->node_count);
    if (!balances) return false;
    Enclosure enclosure = {0};
    bool lone = false;
    int verdict = 0;
    for (size_t i = 0; i < arrangement->spans.count; i++) {
        Span *span = &arrangement->spans.items[i];
        uint32_t loop = span->border.loop;
        if (i == 0 || loop != span[-1].border.loop) {
            lone = is_lone(sorter, arrangement, loop);
            if (lone && !judge_lone_loop(sorter, loop, &enclosure, &verdict)) return false;
        }
        if (!lone && !judge_span(sorter, span, &enclosure, &verdict)) return false;
        if (verdict < 0) path_reverse(&span->border.path);
        if (verdict != 0 && !ARRAY_PUSH(sorter->ctx, kept, span->border)) return false;
        balances[span->from] += verdict;
        balances[span->to] -= verdict;
    }
    *closes = true;
    for (size_t node = 0; node < arrangement->node_count; node++)
        *closes = *closes && balances[node] == 0;
    return true;
}

static bool sort_out_loops(Context *ctx, const HealedLoops *healed, BorderArray *kept) {
    Sorter sorter = {ctx, healed, .box = box_empty()};
    if (!index_loops(&sorter)) return false;
    Vec3 size = box_size(sorter.box);
    if (size.x == 0 || size.y == 0) return true;
    Vec3 far = vec3_max(vec3_scale(sorter.box.min, -1), sorter.box.max);
    sorter.reach = greater(FIRST_REACH, 64 * DBL_EPSILON * greater(far.x / size.x, far.y / size.y));

    for (int attempt = 0; attempt < ATTEMPTS; attempt++, sorter.reach *= REACH_GROWTH) {
        Arrangement arrangement;
        bool closes = false;
        kept->count = 0;
        if (!borders_arrange(ctx, &healed->borders, sorter.box, sorter.reach, &arrangement) ||
            !keep_spans(&sorter, &arrangement, kept, &closes))
            return false;
        if (closes) return true;
    }
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "the loops run so nearly along each other that their inside cannot be told");
}

static bool clip_to_domain(Context *ctx, const Surface *surface, BorderArray *borders) {
    for (int axis = 0; axis < 2; axis++) {
        Interval range = basis_domain(axis ? &surface->v : &surface->u);
        double noise = SIDE_NOISE * interval_width(range);
        if (!borders_clip(ctx, borders, (HalfPlane){axis, range.low, 1, noise, true}) ||
            !borders_clip(ctx, borders, (HalfPlane){axis, range.high, -1, noise, true}))
            return false;
    }
    return true;
}

bool face_borders(Context *ctx, const Face *face, BorderArray *borders) {
    HealedLoops healed;
    *borders = (BorderArray){0};
    if (!face_heal_loops(ctx, face, &healed)) return false;
    if (face->loops.count == 0 && face->holes.count == 0) {
        *borders = healed.borders;
        return true;
    }
    if (!sort_out_loops(ctx, &healed, borders) || !clip_to_domain(ctx, &face->surface, borders))
        return false;
    return !face->surface.triangular ||
           (borders_onto_square(ctx, borders) && clip_to_domain(ctx, &face->surface, borders));
}
