#include "api/read/curve_through.h"

#include "api/read/point.h"
#include "geometry/curve/cubic.h"
#include "geometry/curve/polynomial.h"

bool read_rising(Node node, size_t low, size_t high, NumberArray *numbers) {
    if (is_skipped(node)) return true;
    if (!read_numbers(node, low, high, numbers)) return false;
    const double *values = numbers->items;
    for (size_t i = 1; i < numbers->count; i++)
        if (values[i] - values[i - 1] < 1 / MAX_MAGNITUDE)
            return REFUSE(element(node, i), "these numbers must rise, but %.15g follows %.15g",
                          values[i], values[i - 1]);
    return true;
}

bool read_end_tangents(Node node, size_t dimension, bool closed, const Vec3 **tangents) {
    PointList pair = {dimension};
    if (is_skipped(node)) return true;
    if (closed) return REFUSE(node, "a closed curve has no ends; leave out end_tangents or closed");
    if (!read_points(node, 2, 2, &pair)) return false;
    *tangents = pair.points;
    return true;
}

// A closed curve's first point may be repeated at its end; this drops the repeat.
static bool read_ring(Node node, PointList *points, bool *closed) {
    if (!read_points(required(node, "points"), 2, SIZE_MAX, points) ||
        !read_bool(optional(node, "closed"), closed))
        return false;
    points->count -= *closed && points_return(points);
    return true;
}

bool read_hermite(Node node, Curve *curve) {
    PointList points = {0};
    NumberArray t = {0};
    if (!read_points(required(node, "points"), 2, SIZE_MAX, &points)) return false;
    PointList tangents = {points.dimension};
    return read_points(required(node, "tangents"), points.count, points.count, &tangents) &&
           read_rising(optional(node, "parameters"), points.count, points.count, &t) &&
           (curve_hermite(node_context(node), &points, tangents.points, t.items, curve) ||
            BLAME(node));
}

static bool read_cardinal_points(Node node, Cardinal style, Curve *curve) {
    PointList points = {0};
    bool closed = false;
    size_t ends = CARDINAL_EXTEND;
    if (!read_ring(node, &points, &closed) ||
        !read_choice(optional(node, "ends"), "extend drop", &ends))
        return false;
    style.ends = closed ? CARDINAL_CLOSED : (CardinalEnds)ends;
    if (style.ends == CARDINAL_DROP && points.count < 4)
        return REFUSE(required(node, "points"),
                      "dropping the ends needs at least 4 points, but there are %zu", points.count);
    return curve_cardinal(node_context(node), &points, style, curve) || BLAME(node);
}

bool read_catmull_rom(Node node, Curve *curve) {
    Cardinal style = {0};
    return read_between(optional(node, "alpha"), 0, 1, &style.alpha) &&
           read_cardinal_points(node, style, curve);
}

bool read_cardinal(Node node, Curve *curve) {
    Cardinal style = {0};
    return read_number(optional(node, "tension"), &style.tension) &&
           read_cardinal_points(node, style, curve);
}

bool read_natural(Node node, Curve *curve) {
    Node parameters = optional(node, "parameters");
    PointList points = {0};
    NumberArray t = {0};
    Natural style = {0};
    if (!read_ring(node, &points, &style.closed)) return false;
    if (style.closed && json_array_size(parameters.json) == points.count)
        return REFUSE(parameters,
                      "a closed curve needs %zu parameters: the last is for its return "
                      "to the first point",
                      points.count + 1);
    size_t count = points.count + style.closed;
    if (!read_rising(parameters, count, count, &t) ||
        !read_end_tangents(optional(node, "end_tangents"), points.dimension, style.closed,
                           &style.end_tangents))
        return false;
    style.parameters = t.items;
    return curve_natural(node_context(node), &points, style, curve) || BLAME(node);
}

bool read_lagrange(Node node, Curve *curve) {
    Node parameters = optional(node, "parameters");
    PointList points = {0};
    if (!read_points(required(node, "points"), 2, MAX_ORDER, &points)) return false;
    NumberArray t = {whole_numbers(node_context(node), points.count), points.count};
    if (!t.items) return false;
    if (json_is_string(parameters.json)) {
        size_t choice = 0;
        if (!read_choice(parameters, "chebyshev", &choice)) return false;
        chebyshev_nodes(points.count, t.items);
    } else if (!read_rising(parameters, points.count, points.count, &t)) {
        return false;
    }
    return curve_lagrange(node_context(node), &points, t.items, curve) || BLAME(node);
}
