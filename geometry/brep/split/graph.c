// The end of an incision divides every border that passes it in space, so both sides of a seam are
// divided alike. It is then moved onto the nearest of them, or onto another end.
#include "geometry/brep/split/graph.h"

#include <string.h>

#include "geometry/curve/closest.h"

// The end of an incision inside the face. Incision i has the ends 2 i and 2 i + 1.
typedef struct End {
    Vec2 uv;
    Vec3 point;
    bool is_fixed; // on a border
} End;

typedef struct Draftsman {
    Context *ctx;
    const Blank *blank;
    size_t side;
    Incisions *incisions;
    NumberArray *stops; // for each border, the parameters at which it is divided
    End *ends;
    Drawing *drawing;
} Draftsman;

static Vec2 stop_uv(const Path *path, double t) {
    return t == 0                       ? path_start(path)
           : t == path_range(path).high ? path_end(path)
                                        : path_point(path, t, NULL);
}

static bool is_same_place(const Blank *blank, Vec2 a, Vec2 b) {
    return blank_separation(blank, a, b) <= SAME_PLACE &&
           vec3_distance(blank_point(blank, a), blank_point(blank, b)) <= blank->reach / 2;
}

// Divides a border at a foot, unless it is divided there already. Gives the place.
static bool add_stop(const Draftsman *draftsman, BorderFoot foot, Vec2 *uv) {
    const Path *path = &draftsman->blank->rims[foot.border].border->path;
    NumberArray *stops = &draftsman->stops[foot.border];
    for (size_t i = 0; i < stops->count; i++) {
        *uv = stop_uv(path, stops->items[i]);
        if (is_same_place(draftsman->blank, *uv, foot.uv)) return true;
    }
    *uv = stop_uv(path, foot.t);
    return context_poll(draftsman->ctx) && ARRAY_PUSH(draftsman->ctx, stops, foot.t);
}

static bool place_end(const Draftsman *draftsman, Vec2 uv, End *end) {
    const Blank *blank = draftsman->blank;
    BorderFoot foot;
    Vec2 stop;
    for (uint32_t cursor = 0; blank_next_foot(blank, uv, &cursor, &foot);)
        if (!blank_is_pole(blank, foot.border) && !add_stop(draftsman, foot, &stop)) return false;
    *end = (End){uv, .is_fixed = blank_nearest_foot(blank, uv, &foot)};
    if (end->is_fixed && !add_stop(draftsman, foot, &end->uv)) return false;
    end->point = blank_point(blank, end->uv);
    return context_poll(draftsman->ctx);
}

static bool place_ends(Draftsman *draftsman) {
    Context *ctx = draftsman->ctx;
    size_t borders = draftsman->blank->sheet.region.count;
    draftsman->stops = NEW_ZEROED(ctx, NumberArray, borders);
    draftsman->ends = NEW(ctx, End, 2 * draftsman->incisions->count);
    if (!draftsman->stops || !draftsman->ends) return false;
    for (size_t i = 0; i < borders; i++)
        if (!ARRAY_PUSH(ctx, &draftsman->stops[i], 0) ||
            !ARRAY_PUSH(ctx, &draftsman->stops[i],
                        path_range(&draftsman->blank->rims[i].border->path).high))
            return false;
    for (size_t i = 0; i < 2 * draftsman->incisions->count; i++) {
        const Path *path = &draftsman->incisions->items[i / 2].paths[draftsman->side];
        if (!place_end(draftsman, i % 2 ? path_end(path) : path_start(path), &draftsman->ends[i]))
            return false;
    }
    return true;
}

static bool add_inner_line(const Draftsman *draftsman, Path path, uint32_t edge) {
    DrawnLine line = {{path, edge, NO_INDEX}, NO_INDEX, .is_cut = true};
    return ARRAY_PUSH(draftsman->ctx, draftsman->drawing, line);
}

static bool precedes(const End *a, const End *b) {
    return a->is_fixed == b->is_fixed ? a < b : a->is_fixed;
}

// Of the ends that are one point in space with this one, and `near` it in parameters or not, the
// first on a border, or else the first. NULL if there are no others.
static const End *find_leader(const Draftsman *draftsman, const BoxTree *tree, Box zone,
                              const End *end, bool near) {
    const End *leader = NULL;
    for (uint32_t cursor = 0, i = 0; box_tree_next(tree, zone, &cursor, &i);) {
        const End *other = &draftsman->ends[i];
        Vec3 between = blank_point(draftsman->blank, vec2_lerp(end->uv, other->uv, OFF_MIDDLE));
        if (other == end || box_distance(zone, between) > box_diagonal(zone) ||
            near != (blank_separation(draftsman->blank, end->uv, other->uv) <= SAME_PLACE))
            continue;
        if (!leader || precedes(other, leader)) leader = other;
    }
    return leader;
}

// Carries a path on from its end, or back from its start, in a straight line.
static bool extend_path(Context *ctx, Path *path, bool at_end, Vec2 uv) {
    if (!at_end) path_reverse(path);
    Path longer = {path->degree, path->piece_count + 1};
    longer.controls = NEW(ctx, Control, path_control_count(&longer));
    if (!longer.controls) return false;
    memcpy(longer.controls, path->controls, path_control_count(path) * sizeof(Control));
    Control *last = path_piece_controls(&longer, path->piece_count);
    for (size_t i = 1; i <= path->degree; i++)
        last[i] =
            (Control){vec3_lerp(last->point, vec3_from_xy(uv), (double)i / (double)path->degree),
                      last->weight};
    if (!at_end) path_reverse(&longer);
    *path = longer;
    return true;
}

static bool join_end(const Draftsman *draftsman, const BoxTree *tree, Box zone, size_t index) {
    End *end = &draftsman->ends[index];
    Incision *incision = &draftsman->incisions->items[index / 2];
    if (end->is_fixed || incision->along[draftsman->side] != NO_INDEX) return true;
    const End *leader = find_leader(draftsman, tree, zone, end, true);
    if (leader) {
        if (!precedes(leader, end)) return true;
        // A junction of high order is known less exactly than the curves that lead to it.
        bool is_far = !is_same_place(draftsman->blank, end->uv, leader->uv);
        *end = *leader;
        return !is_far ||
               extend_path(draftsman->ctx, &incision->paths[draftsman->side], index % 2, end->uv);
    }

    // Where the surface stands still, a line of no length in space leads on to the next incision.
    leader = find_leader(draftsman, tree, zone, end, false);
    Path link;
    return !leader || !precedes(leader, end) ||
           (path_line(draftsman->ctx, end->uv, leader->uv, &link) &&
            add_inner_line(draftsman, link, NO_INDEX));
}

static bool join_ends(const Draftsman *draftsman) {
    size_t count = 2 * draftsman->incisions->count;
    Box *zones = NEW(draftsman->ctx, Box, count);
    if (!zones) return false;
    for (size_t i = 0; i < count; i++) {
        Vec3 point = draftsman->ends[i].point;
        zones[i] =
            box_around(point, draftsman->blank->reach + draftsman->incisions->items[i / 2].blur);
    }
    BoxTree tree;
    if (!box_tree_build(draftsman->ctx, zones, count, &tree)) return false;
    for (size_t i = 0; i < count; i++)
        if (!context_poll(draftsman->ctx) || !join_end(draftsman, &tree, zones[i], i)) return false;
    return true;
}

static bool draw_incisions(const Draftsman *draftsman) {
    for (size_t i = 0; i < draftsman->incisions->count; i++) {
        Incision *incision = &draftsman->incisions->items[i];
        Path *path = &incision->paths[draftsman->side];
        const End *ends = &draftsman->ends[2 * i];
        if (incision->along[draftsman->side] != NO_INDEX) continue;
        incision->gap +=
            greater(vec3_distance(ends[0].point, blank_point(draftsman->blank, path_start(path))),
                    vec3_distance(ends[1].point, blank_point(draftsman->blank, path_end(path))));
        path_move_ends(path, ends[0].uv, ends[1].uv);
        bool is_speck =
            vec2_equal(ends[0].uv, ends[1].uv) &&
            interval_width(curve_domain(&incision->curve)) <= 4 * draftsman->blank->reach;
        if (!is_speck && !add_inner_line(draftsman, *path, incision->edge)) return false;
    }
    return true;
}

static bool draw_border(const Draftsman *draftsman, uint32_t border) {
    const Border *whole = draftsman->blank->rims[border].border;
    NumberArray *stops = &draftsman->stops[border];
    sort_numbers(stops->items, stops->count);
    for (size_t i = 1; i < stops->count; i++) {
        DrawnLine line = {*whole, border, {stops->items[i - 1], stops->items[i]}};
        if (!path_part(draftsman->ctx, &whole->path, line.range, &line.border.path)) return false;
        path_move_ends(&line.border.path, stop_uv(&whole->path, line.range.low),
                       stop_uv(&whole->path, line.range.high));
        if (!ARRAY_PUSH(draftsman->ctx, draftsman->drawing, line)) return false;
    }
    return true;
}

// Marks the borders under an incision. Along a seam, those are both of its sides.
static bool mark_borders(const Draftsman *draftsman, const Incision *incision) {
    const Blank *blank = draftsman->blank;
    CurveIndex index;
    Box box = box_inflate(curve_control_box(&incision->curve), 2 * blank->reach);
    if (!curve_index_build(draftsman->ctx, &incision->curve, &index)) return false;
    for (size_t i = 0; i < draftsman->drawing->count; i++) {
        DrawnLine *line = &draftsman->drawing->items[i];
        const Rim *rim = &blank->rims[line->source];
        bool under =
            !line->is_cut && !blank_is_pole(blank, line->source) && box_overlaps(box, rim->box);
        for (int quarter = 1; under && quarter < 4; quarter++) {
            CurvePoint nearest;
            if (!curve_closest(draftsman->ctx, &index,
                               rim_point(rim, interval_at(line->range, quarter / 4.0)), &nearest))
                return false;
            under = nearest.distance <= 2 * blank->reach;
        }
        line->is_cut = line->is_cut || under;
        if (under && line->border.edge == NO_INDEX) line->border.edge = incision->edge;
    }
    return context_check_time(draftsman->ctx);
}

bool drawing_create(Context *ctx, const Blank *blank, size_t side, Incisions *incisions,
                    Drawing *drawing) {
    Draftsman draftsman = {ctx, blank, side, incisions, .drawing = drawing};
    *drawing = (Drawing){0};
    if (!place_ends(&draftsman)) return false;
    for (uint32_t border = 0; border < blank->sheet.region.count; border++)
        if (!draw_border(&draftsman, border)) return false;
    for (size_t i = 0; i < incisions->count; i++)
        if (incisions->items[i].along[side] != NO_INDEX &&
            !mark_borders(&draftsman, &incisions->items[i]))
            return false;
    return join_ends(&draftsman) && draw_incisions(&draftsman);
}
