// The search runs on copies of the borders that are scaled to the unit square, and yields only
// parameters. The cuts are made in the borders themselves.
#include "geometry/planar/arrangement.h"

#include <stdlib.h>

#include "geometry/base/disjoint_sets.h"
#include "geometry/curve/intersect.h"
#include "geometry/planar/separation.h"

// Cuts this many reaches apart are one node.
#define NODE_SIZE 4

typedef struct Cut {
    uint32_t border;
    uint32_t id; // the first two of each border are its ends, so that ends name their nodes
    double t;
    int overlaps; // 1 where an overlap with a preferred border begins, -1 where one ends
} Cut;

typedef struct Arranger {
    Context *ctx;
    const BorderArray *borders;
    Border *scaled;
    double snap;
    ARRAY(Cut) cuts;
    IndexArray pairs; // of cuts that are one node
    Arrangement *arrangement;
} Arranger;

static bool scale_borders(Arranger *arranger, Box box) {
    const BorderArray *borders = arranger->borders;
    Vec3 size = box_size(box);
    arranger->scaled = NEW_COPY(arranger->ctx, Border, borders->items, borders->count);
    for (size_t i = 0; arranger->scaled && i < borders->count; i++) {
        Path *path = &arranger->scaled[i].path;
        if (!path_part(arranger->ctx, path, path_range(path), path)) return false;
        for (size_t k = 0; k < path_control_count(path); k++) {
            Vec3 offset = vec3_sub(path->controls[k].point, box.min);
            path->controls[k].point = (Vec3){offset.x / size.x, offset.y / size.y, 0};
        }
    }
    return arranger->scaled != NULL;
}

static bool add_cut(Arranger *arranger, uint32_t border, double t, int overlaps) {
    Cut cut = {border, (uint32_t)arranger->cuts.count, t, overlaps};
    return ARRAY_PUSH(arranger->ctx, &arranger->cuts, cut);
}

static Vec3 cut_point(const Arranger *arranger, Cut cut) {
    Vec2 uv = path_point(&arranger->scaled[cut.border].path, cut.t, NULL);
    return vec3_from_xy(uv);
}

static bool add_contact(Arranger *arranger, BorderPair pair, Vec2 t, int first_overlaps,
                        int second_overlaps) {
    arranger->arrangement->touched[pair.first] = arranger->arrangement->touched[pair.second] = true;
    return ARRAY_PUSH(arranger->ctx, &arranger->pairs, (uint32_t)arranger->cuts.count) &&
           add_cut(arranger, pair.first, t.x, first_overlaps) &&
           add_cut(arranger, pair.second, t.y, second_overlaps);
}

static bool is_joint(const Arranger *arranger, BorderPair pair, Vec2 t) {
    const Border *a = &arranger->scaled[pair.first], *b = &arranger->scaled[pair.second];
    Vec2 point = path_point(&a->path, t.x, NULL);
    double near = NODE_SIZE * arranger->snap;
    bool follows = vec2_equal(path_end(&a->path), path_start(&b->path)) &&
                   vec2_distance(point, path_end(&a->path)) <= near;
    bool closes = vec2_equal(path_start(&a->path), path_end(&b->path)) &&
                  vec2_distance(point, path_start(&a->path)) <= near;
    return a->loop == b->loop && ((follows && pair.second == pair.first + 1) ||
                                  (closes && (pair.first == 0 || a[-1].loop != a->loop)));
}

// Of two borders that overlap, a numbered one is kept, or else the first.
static bool add_overlap(Arranger *arranger, BorderPair pair, CurveOverlap overlap) {
    const Border *borders = arranger->scaled;
    bool drops_first =
        borders[pair.first].edge == NO_INDEX && borders[pair.second].edge != NO_INDEX;
    int first = drops_first;
    int second = drops_first ? 0 : compare_numbers(overlap.tb[1], overlap.tb[0]);
    return add_contact(arranger, pair, (Vec2){overlap.ta[0], overlap.tb[0]}, first, second) &&
           add_contact(arranger, pair, (Vec2){overlap.ta[1], overlap.tb[1]}, -first, -second);
}

static bool intersect_pair(Arranger *arranger, BorderPair pair) {
    SCRATCH(scratch, arranger->ctx);
    Curve a, b;
    CurveContacts found = {0};
    bool ok = path_as_curve(&scratch, &arranger->scaled[pair.first].path, &a) &&
              path_as_curve(&scratch, &arranger->scaled[pair.second].path, &b) &&
              curve_intersect(&scratch, &a, pair.first == pair.second ? NULL : &b, arranger->snap,
                              &found);
    for (size_t i = 0; ok && i < found.crossing_count; i++) {
        Vec2 t = {found.crossings[i].ta, found.crossings[i].tb};
        ok = is_joint(arranger, pair, t) || add_contact(arranger, pair, t, 0, 0);
    }
    for (size_t i = 0; ok && i < found.overlap_count; i++)
        ok = add_overlap(arranger, pair, found.overlaps[i]);
    return ok;
}

static bool find_cuts(Arranger *arranger) {
    size_t count = arranger->borders->count;
    for (uint32_t i = 0; i < count; i++)
        if (!add_cut(arranger, i, 0, 0) ||
            !add_cut(arranger, i, path_range(&arranger->scaled[i].path).high, 0))
            return false;
    Region region;
    BorderPairs suspects = {0};
    if (!region_from_borders(arranger->ctx, arranger->scaled, count, &region) ||
        !region_suspect_pairs(arranger->ctx, &region, arranger->snap, &suspects))
        return false;
    for (size_t i = 0; i < suspects.count; i++)
        if (!intersect_pair(arranger, suspects.items[i])) return false;
    return true;
}

static bool gather_nodes(const Arranger *arranger, DisjointSets *nodes) {
    size_t count = arranger->cuts.count;
    Box *boxes = NEW(arranger->ctx, Box, count);
    if (!boxes || !sets_create(arranger->ctx, count, nodes)) return false;
    for (size_t i = 0; i < count; i++) {
        Vec3 point = cut_point(arranger, arranger->cuts.items[i]);
        boxes[i] = box_around(point, NODE_SIZE * arranger->snap / 2);
    }
    BoxTree tree;
    if (!box_tree_build(arranger->ctx, boxes, count, &tree)) return false;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t cursor = 0, other = 0; box_tree_next(&tree, boxes[i], &cursor, &other);)
            sets_join(*nodes, i, other);
        if (!context_poll(arranger->ctx)) return false;
    }
    for (size_t i = 0; i < arranger->pairs.count; i++)
        sets_join(*nodes, arranger->pairs.items[i], arranger->pairs.items[i] + 1);
    return true;
}

static int by_place(const void *a, const void *b) {
    const Cut *first = a, *second = b;
    int order = compare_numbers(first->border, second->border);
    if (!order) order = compare_numbers(first->t, second->t);
    return order ? order : compare_numbers(first->id, second->id);
}

static bool stays_in_node(const Arranger *arranger, Cut from, Cut to) {
    Cut middle = {from.border, .t = lerp(from.t, to.t, 0.46)};
    return vec3_distance(cut_point(arranger, from), cut_point(arranger, middle)) <=
           2 * NODE_SIZE * arranger->snap;
}

static bool add_span(const Arranger *arranger, Span span, Interval range) {
    const BorderArray *borders = arranger->borders;
    Cut from = arranger->cuts.items[span.from], to = arranger->cuts.items[span.to];
    Vec2 start = path_point(&borders->items[from.border].path, from.t, NULL);
    Vec2 end = path_point(&borders->items[to.border].path, to.t, NULL);
    Path *path = &span.border.path;
    if (!(range.low < range.high ? path_part(arranger->ctx, path, range, path)
                                 : path_line(arranger->ctx, start, end, path)))
        return false;
    path_move_ends(path, start, end);
    return ARRAY_PUSH(arranger->ctx, &arranger->arrangement->spans, span);
}

static bool cut_borders(const Arranger *arranger, DisjointSets nodes) {
    size_t count = arranger->cuts.count;
    Cut *cuts = NEW_COPY(arranger->ctx, Cut, arranger->cuts.items, count);
    if (!cuts) return false;
    qsort(cuts, count, sizeof *cuts, by_place);
    int overlaps = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        Cut from = cuts[i], to = cuts[i + 1];
        overlaps += from.overlaps;
        Span span = {arranger->borders->items[from.border], sets_find(nodes, from.id),
                     sets_find(nodes, to.id), overlaps > 0};
        if (from.border != to.border || (span.from == span.to && stays_in_node(arranger, from, to)))
            continue;
        if (!add_span(arranger, span, (Interval){from.t, to.t})) return false;
    }
    return true;
}

bool borders_arrange(Context *ctx, const BorderArray *borders, Box box, double snap,
                     Arrangement *arrangement) {
    *arrangement = (Arrangement){.touched = NEW_ZEROED(ctx, bool, borders->count)};
    Arranger arranger = {ctx, borders, .snap = snap, .arrangement = arrangement};
    DisjointSets nodes;
    if (!arrangement->touched || !scale_borders(&arranger, box) || !find_cuts(&arranger) ||
        !gather_nodes(&arranger, &nodes))
        return false;
    arrangement->node_count = arranger.cuts.count;
    return cut_borders(&arranger, nodes);
}
