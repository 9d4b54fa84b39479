// The end of a section edge divides every border that passes it in space, so both sides of a seam
// are divided alike. It is then moved onto the nearest of them, or onto another end.
#include "geometry/brep/split/graph.h"

#include <string.h>

#include "geometry/curve/closest.h"
#include "geometry/math/tolerance.h"

// The end of a section edge inside the face. Section edge i has the ends 2 i and 2 i + 1.
typedef struct End {
    Vec2 uv;
    Vec3 point;
    bool is_fixed; // on a border
    double uncertainty;
} End;

typedef struct GraphBuilder {
    Context *ctx;
    const SplitFace *face;
    size_t side;
    SectionEdges *section_edges;
    NumberArray *stops; // for each border, the parameters at which it is divided
    End *ends;
    PlanarGraph *graph;
} GraphBuilder;

static Vec2 stop_uv(const Path *path, double t) {
    return t == 0                       ? path_start(path)
           : t == path_range(path).high ? path_end(path)
                                        : path_point(path, t, NULL);
}

static bool is_same_place(const SplitFace *face, Vec2 a, Vec2 b) {
    return split_face_separation(face, a, b) <= SAME_PLACE &&
           vec3_distance(split_face_point(face, a), split_face_point(face, b)) <= face->snap / 2;
}

// Divides a border at a foot, unless it is divided there already. Gives the place.
static bool add_stop(const GraphBuilder *builder, BorderFoot foot, Vec2 *uv) {
    const Path *path = &builder->face->lifteds[foot.border].border->path;
    NumberArray *stops = &builder->stops[foot.border];
    for (size_t i = 0; i < stops->count; i++) {
        *uv = stop_uv(path, stops->items[i]);
        if (is_same_place(builder->face, *uv, foot.uv)) return true;
    }
    *uv = stop_uv(path, foot.t);
    return context_poll(builder->ctx) && ARRAY_PUSH(builder->ctx, stops, foot.t);
}

static bool place_end(const GraphBuilder *builder, Vec2 uv, End *end) {
    const SplitFace *face = builder->face;
    BorderFoot foot;
    Vec2 stop;
    for (uint32_t cursor = 0; split_face_next_foot(face, uv, &cursor, &foot);)
        if (!split_face_is_pole(face, foot.border) && !add_stop(builder, foot, &stop)) return false;
    *end = (End){uv, .is_fixed = split_face_nearest_foot(face, uv, &foot)};
    if (end->is_fixed && !add_stop(builder, foot, &end->uv)) return false;
    end->point = split_face_point(face, end->uv);
    return context_poll(builder->ctx);
}

static bool place_ends(GraphBuilder *builder) {
    Context *ctx = builder->ctx;
    size_t borders = builder->face->smooth.region.count;
    builder->stops = NEW_ZEROED(ctx, NumberArray, borders);
    builder->ends = NEW(ctx, End, 2 * builder->section_edges->count);
    if (!builder->stops || !builder->ends) return false;
    for (size_t i = 0; i < borders; i++)
        if (!ARRAY_PUSH(ctx, &builder->stops[i], 0) ||
            !ARRAY_PUSH(ctx, &builder->stops[i],
                        path_range(&builder->face->lifteds[i].border->path).high))
            return false;
    for (size_t i = 0; i < 2 * builder->section_edges->count; i++) {
        const Path *path = &builder->section_edges->items[i / 2].paths[builder->side];
        if (!place_end(builder, i % 2 ? path_end(path) : path_start(path), &builder->ends[i]))
            return false;
        builder->ends[i].uncertainty = builder->section_edges->items[i / 2].uncertainty;
    }
    return true;
}

static bool add_inner_line(const GraphBuilder *builder, Path path, uint32_t edge) {
    GraphEdge line = {{path, edge, NO_INDEX}, NO_INDEX, .is_cut = true};
    return ARRAY_PUSH(builder->ctx, builder->graph, line);
}

static bool precedes(const End *a, const End *b) {
    if (a->is_fixed != b->is_fixed) return a->is_fixed;
    return a->uncertainty != b->uncertainty ? a->uncertainty < b->uncertainty : a < b;
}

// Of the ends that are one point in space with this one, and `near` it in parameters or not, the
// best known of those on a border, or else of all. NULL if there are no others.
static const End *find_leader(const GraphBuilder *builder, const BoxTree *tree, Box zone,
                              const End *end, bool near) {
    const End *leader = NULL;
    for (uint32_t cursor = 0, i = 0; box_tree_next(tree, zone, &cursor, &i);) {
        const End *other = &builder->ends[i];
        Vec3 between = split_face_point(builder->face, vec2_lerp(end->uv, other->uv, OFF_MIDDLE));
        if (other == end || box_distance(zone, between) > box_diagonal(zone) ||
            near != (split_face_separation(builder->face, end->uv, other->uv) <= SAME_PLACE))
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

// An end on a seam has a twin on the seam's other side, whose border it has divided already. Sets
// `*twin` if that is near `end`.
static bool find_twin(const GraphBuilder *builder, const End *fixed, const End *end, End *twin) {
    const SplitFace *face = builder->face;
    BorderFoot foot;
    for (uint32_t cursor = 0; split_face_next_foot(face, fixed->uv, &cursor, &foot);) {
        if (split_face_is_pole(face, foot.border) ||
            split_face_separation(face, end->uv, foot.uv) > SAME_PLACE)
            continue;
        *twin = *fixed;
        return add_stop(builder, foot, &twin->uv);
    }
    return true;
}

static bool find_near_twin(const GraphBuilder *builder, const BoxTree *tree, Box zone,
                           const End *end, End *twin) {
    for (uint32_t cursor = 0, i = 0; !twin->is_fixed && box_tree_next(tree, zone, &cursor, &i);)
        if (builder->ends[i].is_fixed && !find_twin(builder, &builder->ends[i], end, twin))
            return false;
    return true;
}

static bool join_end(const GraphBuilder *builder, const BoxTree *tree, Box zone, size_t index) {
    End *end = &builder->ends[index];
    SectionEdge *section_edge = &builder->section_edges->items[index / 2];
    if (end->is_fixed || section_edge->along[builder->side] != NO_INDEX) return true;
    const End *leader = find_leader(builder, tree, zone, end, true);
    End twin = {0};
    if (!(leader && leader->is_fixed) && !find_near_twin(builder, tree, zone, end, &twin))
        return false;
    if (twin.is_fixed) leader = &twin;
    if (leader) {
        if (!precedes(leader, end)) return true;
        // A junction of high order is known less exactly than the curves that lead to it.
        bool is_far = !is_same_place(builder->face, end->uv, leader->uv);
        *end = *leader;
        return !is_far ||
               extend_path(builder->ctx, &section_edge->paths[builder->side], index % 2, end->uv);
    }

    // Where the surface stands still, a line of no length in space leads on to the next section
    // edge.
    leader = find_leader(builder, tree, zone, end, false);
    Path link;
    return !leader || !precedes(leader, end) ||
           (path_line(builder->ctx, end->uv, leader->uv, &link) &&
            add_inner_line(builder, link, NO_INDEX));
}

static bool join_ends(const GraphBuilder *builder) {
    size_t count = 2 * builder->section_edges->count;
    Box *zones = NEW(builder->ctx, Box, count);
    if (!zones) return false;
    for (size_t i = 0; i < count; i++) {
        Vec3 point = builder->ends[i].point;
        zones[i] = box_around(point, builder->face->snap +
                                         builder->section_edges->items[i / 2].uncertainty);
    }
    BoxTree tree;
    if (!box_tree_build(builder->ctx, zones, count, &tree)) return false;
    for (size_t i = 0; i < count; i++)
        if (!context_poll(builder->ctx) || !join_end(builder, &tree, zones[i], i)) return false;
    return true;
}

static bool draw_section_edges(const GraphBuilder *builder) {
    for (size_t i = 0; i < builder->section_edges->count; i++) {
        SectionEdge *section_edge = &builder->section_edges->items[i];
        Path *path = &section_edge->paths[builder->side];
        const End *ends = &builder->ends[2 * i];
        if (section_edge->along[builder->side] != NO_INDEX) continue;
        section_edge->gap +=
            greater(vec3_distance(ends[0].point, split_face_point(builder->face, path_start(path))),
                    vec3_distance(ends[1].point, split_face_point(builder->face, path_end(path))));
        path_move_ends(path, ends[0].uv, ends[1].uv);
        bool is_speck = vec2_equal(ends[0].uv, ends[1].uv) &&
                        interval_width(curve_domain(&section_edge->curve)) <=
                            ESTIMATE_MARGIN * builder->face->snap;
        if (!is_speck && !add_inner_line(builder, *path, section_edge->edge)) return false;
    }
    return true;
}

static bool draw_border(const GraphBuilder *builder, uint32_t border) {
    const Border *whole = builder->face->lifteds[border].border;
    NumberArray *stops = &builder->stops[border];
    sort_numbers(stops->items, stops->count);
    for (size_t i = 1; i < stops->count; i++) {
        GraphEdge line = {*whole, border, {stops->items[i - 1], stops->items[i]}};
        if (!path_part(builder->ctx, &whole->path, line.range, &line.border.path)) return false;
        path_move_ends(&line.border.path, stop_uv(&whole->path, line.range.low),
                       stop_uv(&whole->path, line.range.high));
        if (!ARRAY_PUSH(builder->ctx, builder->graph, line)) return false;
    }
    return true;
}

// Marks the borders under a section edge. Along a seam, those are both of its sides.
static bool mark_borders(const GraphBuilder *builder, const SectionEdge *section_edge) {
    const SplitFace *face = builder->face;
    CurveIndex index;
    Box box = box_inflate(curve_control_box(&section_edge->curve), 2 * face->snap);
    if (!curve_index_build(builder->ctx, &section_edge->curve, &index)) return false;
    for (size_t i = 0; i < builder->graph->count; i++) {
        GraphEdge *line = &builder->graph->items[i];
        const CurveOnSurface *lifted = &face->lifteds[line->source];
        bool under = !line->is_cut && !split_face_is_pole(face, line->source) &&
                     box_overlaps(box, lifted->box);
        for (int quarter = 1; under && quarter < 4; quarter++) {
            CurvePoint nearest;
            if (!curve_closest(
                    builder->ctx, &index,
                    curve_on_surface_point(lifted, interval_at(line->range, quarter / 4.0)),
                    &nearest))
                return false;
            under = nearest.distance <= 2 * face->snap;
        }
        line->is_cut = line->is_cut || under;
        if (under && line->border.edge == NO_INDEX) line->border.edge = section_edge->edge;
    }
    return context_check_time(builder->ctx);
}

bool split_graph_create(Context *ctx, const SplitFace *face, size_t side,
                        SectionEdges *section_edges, PlanarGraph *graph) {
    GraphBuilder builder = {ctx, face, side, section_edges, .graph = graph};
    *graph = (PlanarGraph){0};
    if (!place_ends(&builder)) return false;
    for (uint32_t border = 0; border < face->smooth.region.count; border++)
        if (!draw_border(&builder, border)) return false;
    for (size_t i = 0; i < section_edges->count; i++)
        if (section_edges->items[i].along[side] != NO_INDEX &&
            !mark_borders(&builder, &section_edges->items[i]))
            return false;
    return join_ends(&builder) && draw_section_edges(&builder);
}
