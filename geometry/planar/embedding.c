// An edge stays in the quadrant of its chord. Two edges in one quadrant do not cross, so they are
// compared where they lie farthest apart, and never by tangents, which may be the same.
#include "geometry/planar/embedding.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/base/buckets.h"
#include "geometry/base/disjoint_sets.h"

typedef struct Spoke {
    uint32_t half_edge;
    double angle; // of its chord, from 0 to 4; the whole part is the quadrant
} Spoke;

typedef ARRAY(Spoke) SpokeArray;

// Rises with the true angle, and costs no arc tangent.
static double pseudo_angle(Vec2 step) {
    double share = fabs(step.y) / (fabs(step.x) + fabs(step.y));
    if (step.y >= 0) return step.x > 0 ? share : 2 - share;
    return step.x < 0 ? 2 + share : lesser(4 - share, 4 - 2 * DBL_EPSILON);
}

static int by_angle(const void *a, const void *b) {
    const Spoke *first = a, *second = b;
    return first->angle != second->angle ? compare_numbers(first->angle, second->angle)
                                         : compare_numbers(first->half_edge, second->half_edge);
}

static bool are_out_of_order(const Arrangement *arrangement, uint32_t node, Spoke a, Spoke b) {
    static const Vec2 DIAGONALS[] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
    const ArrangedEdge *edges[] = {&arrangement->edges.items[a.half_edge / 2],
                                   &arrangement->edges.items[b.half_edge / 2]};
    return (int)a.angle == (int)b.angle &&
           edges_gap(arrangement, edges, node, DIAGONALS[(int)a.angle]) < 0;
}

// Counter-clockwise from +x. The chords are nearly in order, which suits an insertion sort.
static bool sort_spokes(Context *ctx, const Arrangement *arrangement, uint32_t node,
                        SpokeArray *spokes) {
    Spoke *items = spokes->items;
    qsort(items, spokes->count, sizeof *items, by_angle);
    for (size_t i = 1; i < spokes->count; i++) {
        Spoke spoke = items[i];
        size_t k = i;
        for (; k > 0 && are_out_of_order(arrangement, node, items[k - 1], spoke); k--)
            items[k] = items[k - 1];
        items[k] = spoke;
        if (!context_poll(ctx)) return false;
    }
    return true;
}

// Two edges follow each other whatever their angles, which matter only for finding the outside.
static bool order_node(Context *ctx, const Arrangement *arrangement, Buckets leaving, uint32_t node,
                       SpokeArray *spokes, Embedding *embedding) {
    const Vec2 *points = arrangement->points.items;
    size_t count = bucket_size(leaving, node);
    bool is_rightmost = embedding->rightmost[node] == node;
    spokes->count = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t half_edge = bucket_items(leaving, node)[i];
        Vec2 chord = vec2_sub(points[half_edge_node(arrangement, half_edge ^ 1)], points[node]);
        if (!ARRAY_PUSH(ctx, spokes, (Spoke){half_edge, pseudo_angle(chord)})) return false;
    }
    if (count == 0) return true;
    if ((count > 2 || is_rightmost) && !sort_spokes(ctx, arrangement, node, spokes)) return false;
    for (size_t i = 0; i < count; i++)
        embedding->clockwise[spokes->items[i].half_edge] =
            spokes->items[(i ? i : count) - 1].half_edge;
    return !is_rightmost ||
           ARRAY_PUSH(ctx, &embedding->components, (Component){node, ARRAY_LAST(spokes).half_edge});
}

static bool find_rightmost(Context *ctx, const Arrangement *arrangement, Embedding *embedding) {
    const Vec2Array *points = &arrangement->points;
    uint32_t *rightmost = embedding->rightmost = NEW(ctx, uint32_t, points->count);
    DisjointSets parts;
    if (!rightmost || !sets_create(ctx, points->count, &parts)) return false;
    for (size_t i = 0; i < arrangement->edges.count; i++)
        sets_join(parts, arrangement->edges.items[i].nodes[0],
                  arrangement->edges.items[i].nodes[1]);
    for (uint32_t node = 0; node < points->count; node++) {
        uint32_t first = sets_find(parts, node);
        if (first == node || points->items[node].x > points->items[rightmost[first]].x)
            rightmost[first] = node;
    }
    for (uint32_t node = 0; node < points->count; node++)
        rightmost[node] = rightmost[sets_find(parts, node)];
    return context_poll(ctx);
}

bool arrangement_embed(Context *ctx, const Arrangement *arrangement, Embedding *embedding) {
    size_t count = 2 * arrangement->edges.count;
    uint32_t *nodes = NEW(ctx, uint32_t, count);
    *embedding = (Embedding){NEW(ctx, uint32_t, count), NEW(ctx, uint32_t, count)};
    if (!nodes || !embedding->clockwise || !embedding->faces) return false;
    for (uint32_t i = 0; i < count; i++) {
        bool leads = arrangement->edges.items[i / 2].leader == i / 2;
        nodes[i] = leads ? half_edge_node(arrangement, i) : NO_INDEX;
    }
    Buckets leaving;
    SpokeArray spokes = {0};
    if (!buckets_create(ctx, nodes, count, arrangement->points.count, &leaving) ||
        !find_rightmost(ctx, arrangement, embedding))
        return false;
    for (uint32_t node = 0; node < arrangement->points.count; node++)
        if (!order_node(ctx, arrangement, leaving, node, &spokes, embedding)) return false;

    memset(embedding->faces, 0xff, count * sizeof *embedding->faces);
    for (uint32_t first = 0; first < count; first++)
        for (uint32_t at = first; nodes[at] != NO_INDEX && embedding->faces[at] == NO_INDEX;
             at = embedding_next(embedding, at))
            embedding->faces[at] = first;
    return context_poll(ctx);
}
