// Where more than three surfaces share a point, or more than two a curve, their facets do not. On
// the exact surfaces the extra edges have no length, and are contracted, and the extra faces have
// no width, and are zipped shut. A vertex that then only divides an edge is dropped.
#include "geometry/solid/exact/simplify.h"

// Where surfaces touch to a high order, a vertex is uncertain along them by up to this share of the
// reach.
#define VAGUE_SHARE 0.01
// Edges that leave a vertex within this cosine of each other may lie on each other.
#define ALONGSIDE_COSINE 0.5
// A course that lies on another may be this much longer, since their chords differ.
#define LENGTH_MARGIN 1.25
// A face between two edges that is thinner than this share of the accuracy is zipped too. A reader
// that finds its trims anew could not tell which way round it runs.
#define THINNEST_LUNE 0.125

static Course *course_of(const BoundaryGraph *graph, uint32_t half) {
    return &graph->courses.items[half / 2];
}

static void unlink_half(BoundaryGraph *graph, uint32_t half) {
    graph_link(graph, graph->halves[half].previous, graph->halves[half].next);
}

static void move_start(BoundaryGraph *graph, uint32_t half, Vec3 point) {
    Waypoint *start = graph_waypoint(graph, half, 0);
    if (vec3_equal(start->at.point, point)) return;
    waypoint_move(graph->map, start, point);
    course_tidy(graph->map, course_of(graph, half));
}

// Contraction

// How far the faces round the start of a half are from a point.
static double gap_round(const BoundaryGraph *graph, uint32_t half, Vec3 point) {
    uint32_t triangles[MOST_AT_VERTEX];
    return surfaces_gap(graph->map, triangles, graph_triangles_round(graph, half, triangles),
                        point);
}

// Whether the start of a half may move to its end: because it is there already, or is no better
// where it is.
static bool may_contract(const BoundaryGraph *graph, uint32_t half) {
    const Distances *distances = &graph->map->distances;
    const GraphVertex *from = graph_origin(graph, half), *to = graph_origin(graph, half ^ 1);
    double length = course_length(course_of(graph, half));
    if (length <= distances->accuracy / ESTIMATE_MARGIN) return from->gap >= to->gap;
    if (length <= distances->accuracy)
        return gap_round(graph, half, to->point) <=
               greater(from->gap, distances->accuracy / ESTIMATE_MARGIN);
    bool is_stray = from->gap > distances->accuracy / ESTIMATE_MARGIN;
    if (length > (is_stray ? 2 : VAGUE_SHARE) * distances->reach ||
        (from == to && !is_stray && !course_of(graph, half)->items->at.is_tangent))
        return false;
    double allowed = is_stray ? from->gap / ESTIMATE_MARGIN : distances->precision;
    return gap_round(graph, half, to->point) <= allowed;
}

static void contract(BoundaryGraph *graph, uint32_t half) {
    GraphVertex kept = *graph_origin(graph, half ^ 1);
    kept.gap = greater(kept.gap, gap_round(graph, half, kept.point));
    for (uint32_t at = graph_turn(graph, half); at != half; at = graph_turn(graph, at))
        move_start(graph, at, kept.point);
    sets_join(graph->same_vertices, graph->halves[half].vertex, graph->halves[half ^ 1].vertex);
    *graph_origin(graph, half) = kept;
    unlink_half(graph, half);
    unlink_half(graph, half ^ 1);
    course_of(graph, half)->count = 0;
}

// The steps from the start of a half to its last touch near there; 0 if it has none.
static size_t steps_to_touch(const BoundaryGraph *graph, uint32_t half) {
    Vec3 start = graph_origin(graph, half)->point;
    size_t steps = 0;
    for (size_t i = 1; i + 1 < course_of(graph, half)->count; i++) {
        CommonPoint at = graph_waypoint(graph, half, i)->at;
        if (vec3_distance(at.point, start) > graph->map->distances.reach / ESTIMATE_MARGIN) break;
        if (at.is_tangent) steps = i;
    }
    return steps;
}

// Where surfaces all but coincide, a vertex may settle beside the touch that all its edges run to.
static void move_to_touch(BoundaryGraph *graph, uint32_t first) {
    Vec3 touch = graph_waypoint(graph, first, steps_to_touch(graph, first))->at.point;
    uint32_t half = first;
    do {
        size_t steps = steps_to_touch(graph, half);
        if (steps == 0 || graph_is_free_loop(graph, half) ||
            vec3_distance(graph_waypoint(graph, half, steps)->at.point, touch) >
                graph->map->distances.accuracy)
            return;
        half = graph_turn(graph, half);
    } while (half != first);
    do {
        for (size_t i = steps_to_touch(graph, half) + 1; i-- > 0;)
            graph_waypoint(graph, half, i)->at.point = touch;
        course_tidy(graph->map, course_of(graph, half));
        half = graph_turn(graph, half);
    } while (half != first);
    graph_origin(graph, first)->point = touch;
}

// Zipping

static Vec3 first_step(const BoundaryGraph *graph, uint32_t half) {
    return vec3_unit(vec3_sub(graph_waypoint(graph, half, 1)->at.point,
                              graph_waypoint(graph, half, 0)->at.point));
}

// Both leave one vertex.
static bool runs_along(const BoundaryGraph *graph, uint32_t shorter, uint32_t longer) {
    const FaceMap *map = graph->map;
    const Course *course = course_of(graph, shorter), *other = course_of(graph, longer);
    bool is_lune = graph_origin(graph, shorter ^ 1) == graph_origin(graph, longer ^ 1);
    double precision =
        greater(map->distances.precision, is_lune ? THINNEST_LUNE * map->distances.accuracy : 0);
    if (vec3_dot(first_step(graph, shorter), first_step(graph, longer)) < ALONGSIDE_COSINE ||
        !course_holds(map, other, graph_origin(graph, shorter ^ 1)->point, precision))
        return false;
    const Waypoint *middle = &course->items[(course->count - 1) / 2];
    return course_holds(map, other, course_middle(map, course), precision) &&
           course_holds(map, other, middle->at.point, precision) &&
           course_length(course) <= LENGTH_MARGIN * course_length(other);
}

// Whether a small face between two edges all but lies on the face beyond the second. Where those
// surfaces meet is then vague, so it counts as a sliver however wide it is.
static bool lies_on_neighbor(const BoundaryGraph *graph, uint32_t kept, uint32_t dropped) {
    const FaceMap *map = graph->map;
    const Course *course = course_of(graph, kept), *other = course_of(graph, dropped);
    if (course_is_flat(map, other) ||
        greater(course_length(course), course_length(other)) > map->distances.reach)
        return false;
    const uint32_t *triangles = other->items->triangles;
    double thinnest = THINNEST_LUNE * map->distances.accuracy;
    for (size_t i = 0; i < course->count; i++)
        if (surfaces_gap(map, triangles, 2, course->items[i].at.point) > thinnest) return false;
    Vec3 inside = vec3_lerp(course_middle(map, course), course_middle(map, other), 0.5);
    Tangent left = face_map_tangent(map, triangles[0], inside),
            right = face_map_tangent(map, triangles[1], inside);
    return vec3_dot(left.normal, right.normal) > 0 && fabs(left.height - right.height) <= thinnest;
}

static void dissolve(BoundaryGraph *graph, uint32_t half) {
    GraphHalf forward = graph->halves[half], backward = graph->halves[half ^ 1];
    sets_join(graph->same_faces, forward.face, backward.face);
    graph_link(graph, forward.previous, backward.next);
    graph_link(graph, backward.previous, forward.next);
    course_of(graph, half)->count = 0;
}

// Drops the part of a half that another one covers.
static void shorten(BoundaryGraph *graph, uint32_t longer, uint32_t shorter) {
    Course *course = course_of(graph, longer);
    Vec3 end = graph_origin(graph, shorter ^ 1)->point;
    if (longer % 2) course_reverse(course);
    size_t passed = (size_t)course_nearest(course, end);
    bool is_whole =
        vec3_distance(end, ARRAY_LAST(course).at.point) <= graph->map->distances.accuracy;
    if (is_whole) passed = course->count - 2;
    *course = (Course){course->items + passed, course->count - passed, course->count - passed};
    if (longer % 2) course_reverse(course);
    graph->halves[longer].vertex = graph->halves[shorter ^ 1].vertex;
    move_start(graph, longer, end);
}

// `inner` is the side of the shorter half that faces the longer, and `outer` the far side of that.
// The shorter edge then lies between the faces on both sides of the sliver.
static void zip(BoundaryGraph *graph, uint32_t shorter, uint32_t longer, bool is_on_left) {
    uint32_t inner = is_on_left ? shorter : shorter ^ 1, outer = is_on_left ? longer : longer ^ 1;
    Course *course = course_of(graph, shorter);
    const Course *other = course_of(graph, longer);
    for (Waypoint *at = course->items; at < course->items + course->count; at++) {
        at->triangles[inner % 2] =
            other->items[(size_t)course_nearest(other, at->at.point)].triangles[outer % 2];
        waypoint_move(graph->map, at, at->at.point);
    }
    unlink_half(graph, inner);
    uint32_t before = is_on_left ? graph->halves[outer].previous : outer;
    graph_link(graph, inner, graph->halves[before].next);
    graph_link(graph, before, inner);
    graph->halves[inner].face = graph->halves[outer].face;
    shorten(graph, longer, shorter);
    if (face_map_coincide(graph->map, course->items->triangles[0], course->items->triangles[1]))
        dissolve(graph, inner);
}

// Looks at the corner of a face from which the half starts.
static bool zip_corner(BoundaryGraph *graph, uint32_t half) {
    uint32_t left = graph->halves[half].previous ^ 1;
    if (left / 2 == half / 2) return false;
    bool is_lune = graph->halves[half].next == (left ^ 1);
    if (runs_along(graph, half, left) || (is_lune && lies_on_neighbor(graph, half, left)))
        zip(graph, half, left, true);
    else if (runs_along(graph, left, half))
        zip(graph, left, half, false);
    else
        return false;
    return true;
}

// Joining

static bool only_divides_edge(const BoundaryGraph *graph, uint32_t half) {
    uint32_t next = graph->halves[half].next;
    return next / 2 != half / 2 && graph->halves[next ^ 1].next == (half ^ 1);
}

// Makes the next half part of this one.
static bool join_next(Context *ctx, BoundaryGraph *graph, uint32_t half) {
    uint32_t next = graph->halves[half].next;
    Course *first = course_of(graph, half), *second = course_of(graph, next), both = {0};
    if (!ARRAY_RESERVE(ctx, &both, first->count + second->count)) return false;
    if (half % 2) course_reverse(first);
    if (next % 2) course_reverse(second);
    for (size_t i = 0; i < first->count + second->count - 1; i++)
        both.items[both.count++] =
            i < first->count - 1 ? first->items[i] : second->items[i - (first->count - 1)];
    Waypoint *joint = &both.items[first->count - 1];
    joint->at = surfaces_meet(graph->map, joint->triangles, 2, joint->at.point);
    course_tidy(graph->map, &both);
    if (half % 2) course_reverse(&both);
    *first = both;
    second->count = 0;
    graph->halves[half ^ 1].vertex = graph->halves[next ^ 1].vertex;
    unlink_half(graph, next);
    unlink_half(graph, next ^ 1);
    return true;
}

static bool check_vertices(Context *ctx, const BoundaryGraph *graph) {
    for (uint32_t half = 0; half < 2 * graph->courses.count; half++) {
        const GraphVertex *vertex = graph_origin(graph, half);
        double tolerance = graph->map->distances.tolerance;
        if (!graph_has(graph, half) || vertex->gap <= tolerance) continue;
        uint32_t triangles[MOST_AT_VERTEX];
        size_t count = graph_triangles_round(graph, half, triangles);
        double gap = surfaces_gap(graph->map, triangles, count, vertex->point);
        if (gap > tolerance)
            return face_map_refuse_gap(ctx, graph->map, triangles, count, vertex->point, gap);
    }
    return true;
}

bool graph_simplify(Context *ctx, BoundaryGraph *graph) {
    uint32_t count = 2 * (uint32_t)graph->courses.count;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t half = 0; half < count; half++) {
            if (!context_poll(ctx)) return false;
            if (!graph_has(graph, half) || !may_contract(graph, half)) continue;
            contract(graph, half);
            has_changed = true;
        }
        for (uint32_t half = 0; half < count; half++) {
            if (!context_poll(ctx)) return false;
            if (!graph_has(graph, half)) continue;
            bool joins = only_divides_edge(graph, half);
            if (joins && !join_next(ctx, graph, half)) return false;
            has_changed |= joins || zip_corner(graph, half);
        }
    }
    for (uint32_t half = 0; half < count; half++) {
        if (!context_poll(ctx)) return false;
        if (graph_has(graph, half)) move_to_touch(graph, half);
    }
    return check_vertices(ctx, graph);
}
