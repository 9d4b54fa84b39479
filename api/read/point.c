#include "api/read/point.h"

// Weights further apart than this leave the lighter controls no digits to act with.
#define MAX_WEIGHT_RATIO 1e15

static bool read_named_coordinates(Node node, double *coordinates, size_t *count) {
    bool is_capital = is_given(optional(node, "X"));
    const char *const axes[] = {is_capital ? "X" : "x", is_capital ? "Y" : "y",
                                is_capital ? "Z" : "z"};
    if (!check_fields(node, is_capital ? "X Y Z" : "x y z", "")) return false;
    *count = is_given(optional(node, axes[2])) ? 3 : is_given(optional(node, axes[1])) ? 2 : 1;
    for (size_t i = 0; i < *count; i++)
        if (!read_number(required(node, axes[i]), &coordinates[i])) return false;
    return true;
}

static bool read_coordinates(Node node, double *coordinates, size_t *count) {
    if (json_is_object(node.json)) return read_named_coordinates(node, coordinates, count);
    if (json_is_number(node.json) || json_is_string(node.json)) {
        *count = 1;
        return read_number(node, coordinates);
    }
    if (!json_is_array(node.json)) return MISMATCH(node, "a point such as [1, 2, 3]");
    if (!read_length(node, "coordinates", 1, 3, count)) return false;
    for (size_t i = 0; i < *count; i++)
        if (!read_number(element(node, i), &coordinates[i])) return false;
    return true;
}

bool read_point(Node node, size_t *dimension, Vec3 *point) {
    double coordinates[3] = {0};
    size_t count = 0;
    if (is_skipped(node)) return true;
    if (!read_coordinates(node, coordinates, &count)) return false;
    if (*dimension && count != *dimension)
        return REFUSE(node, "this point is %zuD, but it must be %zuD like those it goes with",
                      count, *dimension);
    *dimension = count;
    *point = (Vec3){coordinates[0], coordinates[1], coordinates[2]};
    return true;
}

static bool refuse_1d(Node node) {
    return REFUSE(node, "this needs 2 or 3 coordinates, such as [1, 2, 3], but has 1");
}

bool read_vec3(Node node, Vec3 *point) {
    size_t dimension = 0;
    return read_point(node, &dimension, point) && (dimension != 1 || refuse_1d(node));
}

bool read_direction(Node node, Vec3 *direction) {
    if (is_skipped(node)) return true;
    if (!read_vec3(node, direction)) return false;
    if (vec3_magnitude(*direction) < 1 / MAX_MAGNITUDE)
        return REFUSE(node, "a direction must not be the zero vector");
    *direction = vec3_unit(*direction);
    return true;
}

bool read_points(Node node, size_t low, size_t high, PointList *points) {
    if (is_skipped(node)) return true;
    if (!read_length(node, "points", low, high, &points->count)) return false;
    points->points = NEW(node_context(node), Vec3, points->count);
    if (!points->points) return false;
    for (size_t i = 0; i < points->count; i++)
        if (!read_point(element(node, i), &points->dimension, &points->points[i])) return false;
    return true;
}

bool read_points_3d(Node node, PointList *points) {
    if (is_skipped(node)) return true;
    *points = (PointList){0};
    if (!read_points(node, 0, SIZE_MAX, points)) return false;
    if (points->dimension == 1) return refuse_1d(element(node, 0));
    points->dimension = 3;
    return true;
}

bool read_weights(Node node, size_t count, double *weights) {
    if (is_skipped(node)) return true;
    if (!read_length(node, "weights", count, count, &count)) return false;
    Interval seen = {INFINITY, 0};
    for (size_t i = 0; i < count; i++) {
        if (!read_positive(element(node, i), &weights[i])) return false;
        seen = (Interval){lesser(seen.low, weights[i]), greater(seen.high, weights[i])};
        if (seen.high > MAX_WEIGHT_RATIO * seen.low)
            return REFUSE(element(node, i), "weights must lie within a factor of %g of each other",
                          MAX_WEIGHT_RATIO);
    }
    return true;
}

bool read_parameter(Node node, Domain domain, double *t) {
    if (is_skipped(node)) return true;
    if (!read_number(node, t)) return false;
    Interval allowed = domain.normalized ? (Interval){0, 1} : domain.range;
    double noise = MODEL_PRECISION * interval_width(allowed) +
                   4 * DBL_EPSILON * greater(fabs(allowed.low), fabs(allowed.high));
    if (*t < allowed.low - noise || *t > allowed.high + noise)
        return REFUSE(node, "%.15g is outside the domain [%.15g, %.15g]", *t, allowed.low,
                      allowed.high);
    *t = interval_clamp(domain.range, domain.normalized ? interval_at(domain.range, *t) : *t);
    return true;
}

bool read_parameters(Node node, Domain domain, NumberArray *t) {
    if (is_skipped(node)) return true;
    bool is_list = json_is_array(node.json);
    size_t count = is_list ? json_array_size(node.json) : 1;
    *t = (NumberArray){NEW(node_context(node), double, count), count, count};
    if (!t->items) return false;
    for (size_t i = 0; i < count; i++)
        if (!read_parameter(is_list ? element(node, i) : node, domain, &t->items[i])) return false;
    return true;
}
