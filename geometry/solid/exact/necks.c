// Two edges of a face can pass each other in the mesh, and yet on the exact surfaces touch, or
// cross twice. Along one of them, the height of the face beyond the other then has an extreme that
// reaches zero. The face is cut there, and between two crossings its neighbours gain an edge.
#include "geometry/solid/exact/necks.h"

#include "geometry/math/box_tree.h"

#define NEARBY 8        // deflections, within which two edges may have a neck between them
#define SEARCH_STEPS 32 // each keeps 0.62 of the range, and the height is quadratic in what is left
// Edges that pass within this share of the accuracy are made to touch, since their trims could
// cross.
#define NARROWEST 0.5
#define GOLDEN_SHARE 0.381966

typedef struct Neck {
    uint32_t halves[2];  // of the face. The first passes the ends in order, and the second backward
    Vec3 ends[2];        // equal if the edges only touch
    bool is_across_face; // rather than across a notch in it
} Neck;

typedef ARRAY(Neck) Necks;

// One edge's height over the face beyond another.
typedef struct Heights {
    const FaceMap *map;
    const Course *course;
    uint32_t beyond; // a triangle of that face
    double sign;     // makes the extreme a minimum
} Heights;

static Vec3 point_at(const Heights *heights, double place) {
    size_t index = size_min((size_t)place, heights->course->count - 2);
    return waypoint_between(heights->map, &heights->course->items[index], place - (double)index)
        .at.point;
}

static double height_of(const Heights *heights, Vec3 point) {
    return heights->sign * face_map_tangent(heights->map, heights->beyond, point).height;
}

static double lowest_place(const Heights *heights, Interval range) {
    double place = interval_at(range, 0.5), least = height_of(heights, point_at(heights, place));
    for (int i = 0; i < SEARCH_STEPS; i++) {
        bool is_later = range.high - place > place - range.low;
        double probe = lerp(place, is_later ? range.high : range.low, GOLDEN_SHARE);
        double height = height_of(heights, point_at(heights, probe));
        if (height < least) {
            *(is_later ? &range.low : &range.high) = place;
            place = probe;
            least = height;
        } else {
            *(is_later ? &range.high : &range.low) = probe;
        }
    }
    return place;
}

// From a place below zero, in steps of 1 or -1. False if the edge ends first.
static bool find_crossing(const Heights *heights, double below, double step, Vec3 *point) {
    double above = step > 0 ? ceil(below) : floor(below), last = (double)heights->course->count - 1;
    while (height_of(heights, point_at(heights, above)) <= heights->map->distances.precision) {
        above += step;
        if (above < 0 || above > last) return false;
    }
    for (int i = 0; i < SEARCH_STEPS; i++) {
        double middle = lerp(below, above, 0.5);
        *point = point_at(heights, middle);
        *(height_of(heights, *point) < 0 ? &below : &above) = middle;
    }
    return true;
}

static bool is_amid(const FaceMap *map, const Course *course, Vec3 point) {
    double margin = SIGNIFICANCE * map->distances.accuracy;
    return vec3_distance(point, course->items->at.point) > margin &&
           vec3_distance(point, ARRAY_LAST(course).at.point) > margin &&
           course_holds(map, course, point, NARROWEST * map->distances.accuracy);
}

// Whether the second half lies on the left of the first, a little way from the neck.
static bool lies_across_face(const BoundaryGraph *graph, const Neck *neck) {
    const Course *course = &graph->courses.items[neck->halves[0] / 2],
                 *other = &graph->courses.items[neck->halves[1] / 2];
    double place = course_nearest(other, neck->ends[0]);
    place = neck->halves[1] % 2 ? place / 2 : lerp(place, (double)other->count - 1, 0.5);
    Vec3 point = point_at(&(Heights){graph->map, other}, place),
         step = vec3_sub(point, neck->ends[0]);
    double share = lesser(1, graph->map->distances.reach / ESTIMATE_MARGIN / vec3_length(step));
    point = point_at(&(Heights){graph->map, other},
                     course_nearest(other, vec3_add_scaled(neck->ends[0], step, share)));
    place = course_nearest(course, point);
    const Waypoint *at = &course->items[(size_t)place];
    Vec3 foot = point_at(&(Heights){graph->map, course}, place);
    Vec3 normal = face_map_tangent(graph->map, at->triangles[neck->halves[0] % 2], foot).normal;
    double side =
        vec3_dot(normal, vec3_cross(vec3_sub(at[1].at.point, at->at.point), vec3_sub(point, foot)));
    return neck->halves[0] % 2 ? side < 0 : side > 0;
}

// Looks beside waypoint `index` of the first half's edge.
static bool find_neck(const BoundaryGraph *graph, size_t index, Neck *neck) {
    const FaceMap *map = graph->map;
    const Course *course = &graph->courses.items[neck->halves[0] / 2],
                 *other = &graph->courses.items[neck->halves[1] / 2];
    const Waypoint *at = &course->items[index];
    size_t side = !(neck->halves[1] % 2);
    Heights heights = {map, course, other->items->triangles[side], 1};
    if (!face_geometry_is_analytic(face_map_geometry(map, heights.beyond)))
        heights.beyond = other->items[(size_t)course_nearest(other, at->at.point)].triangles[side];
    double height = height_of(&heights, at->at.point);
    if (fabs(height) > NEARBY * map->model->tolerance) return false;
    double before = height_of(&heights, at[-1].at.point) - height,
           after = height_of(&heights, at[1].at.point) - height;
    if (signs_differ(before, after) || fabs(before + after) <= map->distances.precision)
        return false;
    heights.sign = copysign(1, before + after);
    double place = lowest_place(&heights, (Interval){(double)index - 1, (double)index + 1});
    neck->ends[0] = neck->ends[1] = point_at(&heights, place);
    double depth = -height_of(&heights, neck->ends[0]), precision = map->distances.precision;
    if (-depth > NARROWEST * map->distances.accuracy) return false;
    if (-depth > precision) {
        Tangent beyond = face_map_tangent(map, heights.beyond, neck->ends[0]);
        neck->ends[0] = neck->ends[1] =
            vec3_add_scaled(neck->ends[0], beyond.normal, -beyond.height / 2);
    }
    for (size_t k = 0; k < 2; k++) {
        Vec3 *end = &neck->ends[k];
        double step = k == neck->halves[0] % 2 ? -1 : 1;
        if ((depth > precision && !find_crossing(&heights, place, step, end)) ||
            !is_amid(map, course, *end) || !is_amid(map, other, *end))
            return false;
    }
    neck->is_across_face = lies_across_face(graph, neck);
    return neck->is_across_face || depth <= precision;
}

// The halves of two edges that bound one face, if the faces beyond them lie on different surfaces.
static bool share_face(const BoundaryGraph *graph, uint32_t first, uint32_t second, Neck *neck) {
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t a = 2 * first + i / 2, b = 2 * second + i % 2;
        if (graph_face(graph, a) != graph_face(graph, b)) continue;
        *neck = (Neck){{a, b}};
        return !face_map_coincide(graph->map, graph_waypoint(graph, a, 0)->triangles[!(a % 2)],
                                  graph_waypoint(graph, b, 0)->triangles[!(b % 2)]);
    }
    return false;
}

static Box course_box(const FaceMap *map, const Course *course) {
    Box box = course->count > 0
                  ? box_empty()
                  : box_around(map->model->bounds.min, 0); // a tree takes none that is empty
    for (size_t i = 0; i < course->count; i++)
        box = box_include(box, course->items[i].at.point);
    return box_inflate(box, NEARBY * map->model->tolerance);
}

static bool find_neck_between(const BoundaryGraph *graph, uint32_t first, uint32_t second, Box box,
                              Neck *neck) {
    const Course *course = &graph->courses.items[first];
    if (first == second || !graph_has(graph, 2 * second) || !share_face(graph, first, second, neck))
        return false;
    for (size_t i = 1; i + 1 < course->count; i++)
        if (box_distance(box, course->items[i].at.point) == 0 && find_neck(graph, i, neck))
            return true;
    return false;
}

// Each edge is in one neck at most.
static bool find_necks(Context *ctx, const BoundaryGraph *graph, Necks *necks) {
    size_t count = graph->courses.count;
    Box *boxes = NEW(ctx, Box, count);
    bool *is_taken = NEW_ZEROED(ctx, bool, count);
    BoxTree tree = {0};
    if (!boxes || !is_taken) return false;
    for (size_t i = 0; i < count; i++)
        boxes[i] = course_box(graph->map, &graph->courses.items[i]);
    for (uint32_t i = 0; i < count; i++) {
        if (!graph_has(graph, 2 * i) || course_is_flat(graph->map, &graph->courses.items[i]))
            continue;
        if (!tree.nodes && !box_tree_build(ctx, boxes, count, &tree)) return false;
        for (uint32_t cursor = 0, k = 0;
             !is_taken[i] && box_tree_next(&tree, boxes[i], &cursor, &k);) {
            Neck neck;
            if (!context_poll(ctx)) return false;
            if (is_taken[k] || !find_neck_between(graph, i, k, boxes[k], &neck)) continue;
            is_taken[i] = is_taken[k] = true;
            if (!ARRAY_PUSH(ctx, necks, neck)) return false;
        }
    }
    return true;
}

static bool are_in_one_loop(const BoundaryGraph *graph, uint32_t first, uint32_t second) {
    uint32_t half = graph->halves[first].next;
    while (half != first && half != second)
        half = graph->halves[half].next;
    return half == second;
}

// The edge from the first vertex to the second, between the faces beyond the neck.
static bool add_bridge(Context *ctx, BoundaryGraph *graph, const uint32_t halves[2],
                       const uint32_t vertices[2], uint32_t *bridge) {
    Course course = {0};
    Vec3 ends[] = {graph->vertices.items[vertices[0]].point,
                   graph->vertices.items[vertices[1]].point};
    Waypoint waypoint = {0};
    for (size_t k = 0; k < 2; k++)
        waypoint.triangles[!k] =
            graph_waypoint(graph, halves[k] ^ 1, 0)->triangles[!(halves[k] % 2)];
    for (size_t k = 0; k < 2; k++) {
        waypoint.at.point = ends[k];
        if (!ARRAY_PUSH(ctx, &course, waypoint)) return false;
    }
    if (!course_place(ctx, graph->map, ends[0], ends[1], &course) ||
        !graph_add_edge(ctx, graph, course, bridge))
        return false;
    for (uint32_t k = 0; k < 2; k++) {
        GraphHalf *half = &graph->halves[*bridge + k];
        *half = (GraphHalf){.vertex = vertices[k], .face = graph->halves[halves[!k] ^ 1].face};
    }
    return true;
}

static bool cut_neck(Context *ctx, BoundaryGraph *graph, Neck neck) {
    const uint32_t *halves = neck.halves;
    bool is_touch = vec3_equal(neck.ends[0], neck.ends[1]);
    uint32_t vertices[2], rests[2], bridge = NO_INDEX;
    graph->partings[graph_face(graph, halves[0])] +=
        neck.is_across_face && are_in_one_loop(graph, halves[0], halves[1]);
    if (!graph_add_vertex(ctx, graph, neck.ends[0], &vertices[0])) return false;
    vertices[1] = vertices[0];
    if ((!is_touch && !graph_add_vertex(ctx, graph, neck.ends[1], &vertices[1])) ||
        !graph_split_half(ctx, graph, halves[0], vertices[0], vertices[1], &rests[0]) ||
        !graph_split_half(ctx, graph, halves[1], vertices[1], vertices[0], &rests[1]) ||
        (!is_touch && !add_bridge(ctx, graph, halves, vertices, &bridge)))
        return false;
    for (uint32_t k = 0; k < 2; k++) {
        graph_link(graph, halves[k], rests[!k]);
        if (is_touch) continue;
        graph_link(graph, rests[!k] ^ 1, bridge + k);
        graph_link(graph, bridge + k, halves[!k] ^ 1);
    }
    return true;
}

// The vertex of a border with no corner could hide a neck.
static bool move_free_vertices(Context *ctx, BoundaryGraph *graph) {
    for (uint32_t half = 0; half < 2 * graph->courses.count; half += 2) {
        if (!graph_has(graph, half) || !graph_is_free_loop(graph, half)) continue;
        Course *course = &graph->courses.items[half / 2];
        if (!course_restart(ctx, course, (size_t)(GOLDEN_SHARE * (double)course->count)))
            return false;
        *graph_origin(graph, half) = (GraphVertex){course->items->at.point, course->items->at.gap};
    }
    return true;
}

bool graph_cut_necks(Context *ctx, BoundaryGraph *graph, bool *has_cut) {
    *has_cut = false;
    for (bool has_moved = false;;) {
        SCRATCH(scratch, ctx);
        Necks necks = {0};
        if (!find_necks(&scratch, graph, &necks)) return false;
        for (size_t i = 0; i < necks.count; i++)
            if (!context_poll(ctx) || !cut_neck(ctx, graph, necks.items[i])) return false;
        *has_cut |= necks.count > 0;
        if (necks.count > 0) continue;
        if (has_moved) return true;
        if (!move_free_vertices(ctx, graph)) return false;
        has_moved = true;
    }
}
