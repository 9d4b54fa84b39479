// The curve between two surfaces is smooth except where they touch, or where one has an apex. An
// edge is divided there, and each part then either crosses or is tangent all along.
#include "geometry/solid/exact/edges.h"

#include "geometry/base/parallel.h"
#include "geometry/curve/conic_fit.h"

#define SPLINE_SHARE 0.125 // of the accuracy; the trims on both sides take most of the rest
// Between surfaces that all but coincide, a curve that lies on both is as good as the true one. Its
// error counts as at most this many times its height.
#define MOST_GAIN 32
#define PLACE_DRIFT 3 // chords by which a sample may lie off the place that it is said to have
#define EDGES_PER_TASK 8

typedef enum Contact {
    CONTACT_CROSSING,
    CONTACT_TANGENT,
    CONTACT_SHELL, // the faces are a shell's, and are too near tangent to be intersected
} Contact;

typedef struct Part {
    const FaceMap *map;
    Waypoint *waypoints;
    size_t count;
    Contact contact;
} Part;

typedef struct Shaping {
    const BoundaryGraph *graph;
    EdgeParts *parts;
} Shaping;

static double project_on_part(const void *data, double place, Vec3 *point) {
    const Part *part = data;
    size_t first = (size_t)greater(0, lesser(place, (double)part->count - 1) - PLACE_DRIFT);
    Course near = {part->waypoints + first, size_min(part->count - first, 2 * PLACE_DRIFT + 2)};
    const uint32_t *triangles = near.items[(size_t)course_nearest(&near, *point)].triangles;
    Vec3 start = *point;
    if (part->contact == CONTACT_SHELL && move_onto_shell_edge(part->map, triangles, point))
        return vec3_distance(start, *point);
    CommonPoint common;
    if (part->contact == CONTACT_CROSSING)
        common = surfaces_cross(part->map, triangles, start);
    else if (!surfaces_touch(part->map, triangles, start, &common))
        common = surfaces_meet(part->map, triangles, 2, start);
    *point = common.point;
    double moved = greater(vec3_distance(start, *point), common.gap);
    return common.sine > 1.0 / MOST_GAIN
               ? moved
               : lesser(moved, MOST_GAIN * surfaces_gap(part->map, triangles, 2, start));
}

static Contact contact_of(const Part *part) {
    const Waypoint *first = part->waypoints, *middle = &first[(part->count - 1) / 2];
    for (const Waypoint *at = first; at < first + part->count; at++) {
        Vec3 point = at->at.point;
        if (at->at.sine < 2 * CLEAR_SINE && move_onto_shell_edge(part->map, at->triangles, &point))
            return CONTACT_SHELL;
    }
    bool is_tangent = part->count > 2 ? middle->at.is_tangent
                                      : waypoint_between(part->map, middle, 0.5).at.is_tangent &&
                                            first->at.is_tangent && first[1].at.is_tangent;
    return is_tangent ? CONTACT_TANGENT : CONTACT_CROSSING;
}

static bool add_part(Context *ctx, Part part, EdgeParts *parts) {
    SCRATCH(scratch, ctx);
    const Distances *distances = &part.map->distances;
    const Waypoint *first = part.waypoints, *last = &first[part.count - 1];
    bool is_flat = face_map_is_flat(part.map, first->triangles[0]) &&
                   face_map_is_flat(part.map, first->triangles[1]);
    Vec3 ends[] = {first->at.point, last->at.point};
    EdgeGuide guide = {ends, 2};
    if (!is_flat) {
        Vec3 *points = NEW(&scratch, Vec3, part.count);
        if (!points) return false;
        for (size_t i = 0; i < part.count; i++)
            points[i] = first[i].at.point;
        part.contact = contact_of(&part);
        double gap = greater(project_on_part(&part, 0, &ends[0]),
                             project_on_part(&part, (double)part.count, &ends[1]));
        double accuracy = SPLINE_SHARE * parts->accuracy;
        guide = (EdgeGuide){
            points,
            part.count,
            project_on_part,
            &part,
            part.contact == CONTACT_SHELL ? SPLINE_SHARE * distances->accuracy
                                          : distances->precision,
            greater(accuracy, lesser(gap, SPLINE_SHARE * distances->tolerance)),
            greater(distances->accuracy / 2, lesser(2 * gap, distances->tolerance / 2))};
    }
    EdgeShape shape;
    if (!edge_shape_find(ctx, &guide, &shape)) return false;
    if (shape.error > distances->tolerance)
        return face_map_refuse_gap(ctx, part.map, first->triangles, 2,
                                   first[part.count / 2].at.point, shape.error);
    return ARRAY_PUSH(ctx, &parts->shapes, shape);
}

// Planes that are all but one may meet in a zigzag. It is divided at its farthest point first.
static bool add_straight_parts(Context *ctx, Part part, EdgeParts *parts) {
    Waypoint *at = part.waypoints;
    for (size_t first = 0, last = part.count - 1; first + 1 < part.count;) {
        size_t farthest = first;
        double most = SPLINE_SHARE * part.map->distances.accuracy;
        for (size_t i = first + 1; i < last; i++) {
            double distance =
                segment_distance(at[first].at.point, at[last].at.point, at[i].at.point);
            if (distance > most) farthest = i;
            most = greater(most, distance);
        }
        if (!context_poll(ctx)) return false;
        if (farthest > first) {
            last = farthest;
            continue;
        }
        if (!add_part(ctx, (Part){part.map, at + first, last + 1 - first}, parts)) return false;
        first = last;
        last = part.count - 1;
    }
    return true;
}

static bool is_joint(const Waypoint *before, const Waypoint *at, const Waypoint *after) {
    return at->at.is_apex ||
           (at->at.is_tangent && !(before->at.is_tangent && after->at.is_tangent));
}

// A touch right beside the end of a part would cut off a piece that stitching takes for a point,
// and so leave a gap as wide as that is long.
static bool ends_part(const FaceMap *map, const Waypoint *first, const Waypoint *at,
                      const Waypoint *last) {
    if (at == last || at->at.is_apex) return true;
    double shortest = ESTIMATE_MARGIN * map->distances.accuracy;
    return is_joint(at - 1, at, at + 1) &&
           (at - 1 > first || vec3_distance(first->at.point, at->at.point) > shortest) &&
           (at + 1 < last || vec3_distance(at->at.point, last->at.point) > shortest);
}

// A closed course whose vertex could be anywhere starts at a joint, if it has one.
static bool start_at_joint(Context *ctx, Course *course) {
    const Waypoint *items = course->items;
    size_t count = course->count - 1, first = 0;
    while (first < count &&
           !is_joint(&items[(first + count - 1) % count], &items[first], &items[first + 1]))
        first++;
    return first == 0 || first == count || course_restart(ctx, course, first);
}

// Whole circles start toward one of the model's axes, so that one seam can pass all on a cylinder.
static bool restart_circle(Context *ctx, EdgeShape *shape) {
    Arc *arc = &shape->arc;
    Vec3 axis = vec3_unit(vec3_cross(arc->x, arc->y));
    Vec3 toward = vec3_axis(fabs(axis.x) > 0.9);
    arc->start_degrees =
        arc_degrees_at(arc, vec3_add_scaled(arc->center, toward, vec3_length(arc->x)));
    arc->end_degrees = arc->start_degrees + 360;
    return curve_arc(ctx, arc, &shape->curve);
}

// How far a half is from a face that it starts on, once it has clearly left its vertex; 0 if it
// never leaves the face's surface.
static double width_near_start(const BoundaryGraph *graph, uint32_t half, uint32_t beyond) {
    const Distances *distances = &graph->map->distances;
    Vec3 start = graph_origin(graph, half)->point;
    for (size_t i = 1; 2 * i < graph->courses.items[half / 2].count; i++) {
        Vec3 point = graph_waypoint(graph, half, i)->at.point;
        if (vec3_distance(start, point) < distances->reach / ESTIMATE_MARGIN) continue;
        double width = surfaces_gap(graph->map, &beyond, 1, point);
        if (width > distances->precision) return width;
    }
    return 0;
}

// Beside a sliver of a face, curves must be truer than the sliver is wide, or they would cross. Its
// width is about how far the edge's middle is from the faces beyond the next and the last edge. A
// cusp whose edges also agree in curvature is a sliver for a long way, so the ends count too.
static double accuracy_beside(const BoundaryGraph *graph, uint32_t half) {
    const FaceMap *map = graph->map;
    const Course *course = &graph->courses.items[half / 2];
    Vec3 middle = course_middle(map, course);
    double accuracy = map->distances.accuracy, precision = map->distances.precision;
    for (uint32_t i = 0; i < 4; i++) {
        GraphHalf own = graph->halves[half + i / 2];
        uint32_t other = i % 2 ? own.next ^ 1 : own.previous ^ 1;
        uint32_t beyond = graph_waypoint(graph, other ^ (i % 2), 0)->triangles[other % 2];
        if (!face_geometry_is_analytic(face_map_geometry(map, beyond))) continue;
        double widths[] = {surfaces_gap(map, &beyond, 1, middle),
                           width_near_start(graph, (half + i / 2) ^ (i % 2), beyond)};
        for (size_t k = 0; k < COUNT_OF(widths); k++)
            if (widths[k] > precision)
                accuracy = lesser(accuracy, greater(widths[k] / SIGNIFICANCE, precision));
    }
    return accuracy;
}

static bool shape_edge(Context *ctx, const BoundaryGraph *graph, uint32_t half, EdgeParts *parts) {
    SCRATCH(scratch, ctx);
    const FaceMap *map = graph->map;
    Course course = graph->courses.items[half / 2];
    if (course_is_flat(map, &course))
        return add_straight_parts(ctx, (Part){map, course.items, course.count}, parts);
    parts->accuracy = accuracy_beside(graph, half);
    bool is_free = graph_is_free_loop(graph, half);
    if (is_free && !start_at_joint(&scratch, &course)) return false;
    Waypoint *at = course.items;
    for (size_t first = 0, last = 1; last < course.count; last++) {
        if (!ends_part(map, &at[first], &at[last], &ARRAY_LAST(&course))) continue;
        if (!add_part(ctx, (Part){map, at + first, last + 1 - first}, parts)) return false;
        first = last;
    }
    EdgeShape *shape = parts->shapes.items;
    return !is_free || parts->shapes.count > 1 || shape->kind != EDGE_CIRCLE || at->at.is_apex ||
           restart_circle(ctx, shape);
}

static bool shape_edges(Context *ctx, void *job, size_t begin, size_t end) {
    const Shaping *shaping = job;
    for (size_t i = begin; i < end; i++) {
        uint32_t half = 2 * (uint32_t)i;
        shaping->parts[i] = (EdgeParts){.accuracy = shaping->graph->map->distances.accuracy};
        if (graph_has(shaping->graph, half) &&
            !shape_edge(ctx, shaping->graph, half, &shaping->parts[i]))
            return false;
    }
    return true;
}

bool graph_shape_edges(Context *ctx, const BoundaryGraph *graph, EdgeParts *parts, size_t *count) {
    if (!parallel_ranges(ctx, graph->courses.count, EDGES_PER_TASK, shape_edges,
                         &(Shaping){graph, parts}))
        return false;
    *count = 0;
    for (size_t i = 0; i < graph->courses.count; i++) {
        parts[i].first_number = (uint32_t)*count;
        *count += parts[i].shapes.count;
    }
    return true;
}
