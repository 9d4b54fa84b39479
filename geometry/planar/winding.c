// One ray finds the numbers outside each component. From there they are carried from face to face,
// changing by one for each border that is crossed.
#include "geometry/planar/winding.h"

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

static bool index_loops(Context *ctx, LoopIndex *index) {
    const ClosedLoops *closed = index->closed;
    Box *boxes = NEW(ctx, Box, closed->loops.count);
    index->regions = NEW_ZEROED(ctx, Region, closed->loops.count);
    if (!boxes || !index->regions) return false;
    for (size_t i = 0; i < closed->loops.count; i++)
        boxes[i] = borders_box(loop_borders(closed, i), closed->loops.items[i].count);
    return box_tree_build(ctx, boxes, closed->loops.count, &index->tree);
}

bool loops_wind_point(Context *ctx, LoopIndex *index, uint32_t group, Vec2 point,
                      WindingArray *windings) {
    windings->count = 0;
    if (index->closed->loops.count == 1) return true;
    if (!index->regions && !index_loops(ctx, index)) return false;
    Box at = box_around(vec3_from_xy(point), 0);
    for (uint32_t cursor = 0, i = 0; box_tree_next(&index->tree, at, &cursor, &i);) {
        ClosedLoop loop = index->closed->loops.items[i];
        Region *region = &index->regions[i];
        if (index->groups[i] == group || index->groups[i] == NO_INDEX) continue;
        if (!context_poll(ctx) ||
            (!region->borders &&
             !region_from_borders(ctx, loop_borders(index->closed, i), loop.count, region)) ||
            !windings_add(ctx, windings, loop.operand, region_winding(region, point)))
            return false;
    }
    return true;
}

typedef struct Flood {
    Context *ctx;
    const ClosedLoops *closed;
    const Arrangement *arrangement;
    const Embedding *embedding;
    WindingArray *windings; // without items until a face is reached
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

bool loops_wind_faces(Context *ctx, LoopIndex *index, const Arrangement *arrangement,
                      const Embedding *embedding, WindingArray **windings, bool *agree) {
    *windings = NEW_ZEROED(ctx, WindingArray, 2 * arrangement->edges.count);
    if (!*windings) return false;
    Flood flood = {ctx, index->closed, arrangement, embedding, *windings, .agree = true};
    for (size_t i = 0; i < embedding->components.count; i++) {
        Component component = embedding->components.items[i];
        Vec2 point =
            snap_frame_point(arrangement->frame, arrangement->points.items[component.node]);
        if (!loops_wind_point(ctx, index, component.node, point, &flood.beyond) ||
            !reach_face(&flood, component.outer) || !spread(&flood))
            return false;
    }
    *agree = flood.agree;
    return true;
}
