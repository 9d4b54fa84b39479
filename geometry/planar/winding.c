// The numbers outside a component are those outside the one that encloses it, and what one ray
// finds of that one. From there they are carried from face to face, changing by one for each border
// that is crossed.
#include "geometry/planar/winding.h"

#include <stdlib.h>

bool windings_add(Context *ctx, WindingArray *windings, uint32_t operand, int32_t number) {
    for (size_t i = 0; i < windings->count; i++) {
        if (windings->items[i].operand != operand) continue;
        windings->items[i].number += number;
        if (windings->items[i].number == 0) windings->items[i] = ARRAY_POP(windings);
        return true;
    }
    return number == 0 || ARRAY_PUSH(ctx, windings, (Winding){operand, number});
}

static bool are_equal(const WindingArray *a, const WindingArray *b) {
    size_t matches = 0;
    for (size_t i = 0; i < a->count; i++)
        for (size_t k = 0; k < b->count; k++)
            matches += a->items[i].operand == b->items[k].operand &&
                       a->items[i].number == b->items[k].number;
    return matches == a->count && matches == b->count;
}

// A box's z is its loop's reach, so that a search passes over the loops beyond one it has found.
static bool index_loops(Context *ctx, LoopIndex *index) {
    const ClosedLoops *closed = index->closed;
    Box *boxes = NEW(ctx, Box, closed->loops.count);
    index->regions = NEW_ZEROED(ctx, Region, closed->loops.count);
    if (!boxes || !index->regions) return false;
    for (size_t i = 0; i < closed->loops.count; i++) {
        boxes[i] = borders_box(loop_borders(closed, i), closed->loops.items[i].count);
        if (index->reaches) boxes[i].min.z = boxes[i].max.z = index->reaches[i];
    }
    return box_tree_build(ctx, boxes, closed->loops.count, &index->tree);
}

bool loops_wind_point(Context *ctx, LoopIndex *index, uint32_t group, Vec2 point,
                      WindingArray *windings, uint32_t *enclosing) {
    windings->count = 0;
    *enclosing = NO_INDEX;
    if (index->closed->loops.count == 1) return true;
    if (!index->regions && !index_loops(ctx, index)) return false;
    Box at = {{point.x, point.y, index->reaches ? point.x : 0}, {point.x, point.y, INFINITY}};
    for (uint32_t cursor = 0, i = 0; box_tree_next(&index->tree, at, &cursor, &i);) {
        ClosedLoop loop = index->closed->loops.items[i];
        Region *region = &index->regions[i];
        if (index->groups[i] == group || index->groups[i] == NO_INDEX) continue;
        if (!context_poll(ctx) ||
            (!region->borders &&
             !region_from_borders(ctx, loop_borders(index->closed, i), loop.count, region)))
            return false;
        int32_t number = region_winding(region, point);
        if (number != 0 && index->reaches && index->reaches[i] < at.max.z) {
            at.max.z = index->reaches[i];
            *enclosing = index->groups[i];
            windings->count = 0;
        }
        if (!windings_add(ctx, windings, loop.operand, number)) return false;
    }
    return true;
}

typedef struct Flood {
    Context *ctx;
    const ClosedLoops *closed;
    const Arrangement *arrangement;
    const Embedding *embedding;
    WindingArray *windings; // without items until a face is reached
    uint32_t *outer_faces;  // of the components, by their nodes
    WindingArray beyond;    // of the face in hand
    IndexArray pending;
    bool agree;
} Flood;

static bool reach_face(Flood *flood, uint32_t half_edge) {
    uint32_t face = flood->embedding->faces[half_edge];
    WindingArray *windings = &flood->windings[face];
    if (windings->items) {
        flood->agree &= are_equal(windings, &flood->beyond);
        return true;
    }
    size_t count = flood->beyond.count;
    *windings =
        (WindingArray){NEW_COPY(flood->ctx, Winding, flood->beyond.items, count), count, count};
    return windings->items && ARRAY_PUSH(flood->ctx, &flood->pending, face);
}

// From the face on the half-edge's left to the one on its right.
static bool cross(Flood *flood, const WindingArray *left, uint32_t half_edge) {
    const Arrangement *arrangement = flood->arrangement;
    flood->beyond.count = 0;
    for (size_t i = 0; i < left->count; i++)
        if (!ARRAY_PUSH(flood->ctx, &flood->beyond, left->items[i])) return false;
    for (uint32_t i = half_edge / 2; i != NO_INDEX; i = arrangement->edges.items[i].follower) {
        const ArrangedEdge *edge = &arrangement->edges.items[i];
        uint32_t border = arrangement->segments.items[edge->segment].border;
        uint32_t operand =
            flood->closed->loops.items[flood->closed->borders.items[border].loop].operand;
        bool is_along = edge->nodes[0] == half_edge_node(arrangement, half_edge);
        if (!windings_add(flood->ctx, &flood->beyond, operand, is_along ? -1 : 1)) return false;
    }
    return context_poll(flood->ctx) && reach_face(flood, half_edge ^ 1);
}

static bool spread(Flood *flood) {
    while (flood->pending.count > 0) {
        uint32_t face = ARRAY_POP(&flood->pending), half_edge = face;
        do {
            if (!cross(flood, &flood->windings[face], half_edge)) return false;
            half_edge = embedding_next(flood->embedding, half_edge);
        } while (half_edge != face);
    }
    return true;
}

typedef struct Start {
    Component component;
    Vec2 point; // of its node
} Start;

static int from_the_right(const void *a, const void *b) {
    const Start *first = a, *second = b;
    return compare_numbers(second->point.x, first->point.x);
}

static bool flood_component(Flood *flood, LoopIndex *index, Start start) {
    uint32_t node = start.component.node, enclosing = NO_INDEX;
    if (!loops_wind_point(flood->ctx, index, node, start.point, &flood->beyond, &enclosing))
        return false;
    WindingArray outside = {0};
    if (enclosing != NO_INDEX) outside = flood->windings[flood->outer_faces[enclosing]];
    for (size_t i = 0; i < outside.count; i++)
        if (!windings_add(flood->ctx, &flood->beyond, outside.items[i].operand,
                          outside.items[i].number))
            return false;
    return reach_face(flood, start.component.outer) && spread(flood);
}

// From the right, so that a component comes after any that encloses it.
bool loops_wind_faces(Context *ctx, LoopIndex *index, const Arrangement *arrangement,
                      const Embedding *embedding, WindingArray **windings, bool *agree) {
    size_t count = embedding->components.count;
    Start *starts = NEW(ctx, Start, count);
    *windings = NEW_ZEROED(ctx, WindingArray, 2 * arrangement->edges.count);
    Flood flood = {ctx,          index->closed, arrangement,
                   embedding,    *windings,     NEW(ctx, uint32_t, arrangement->points.count),
                   .agree = true};
    if (!starts || !*windings || !flood.outer_faces) return false;
    for (size_t i = 0; i < count; i++) {
        Component component = embedding->components.items[i];
        starts[i] = (Start){component, arrangement_point(arrangement, component.node)};
        flood.outer_faces[component.node] = embedding->faces[component.outer];
    }
    qsort(starts, count, sizeof *starts, from_the_right);
    for (size_t i = 0; i < count; i++)
        if (!flood_component(&flood, index, starts[i])) return false;
    *agree = flood.agree;
    return true;
}
