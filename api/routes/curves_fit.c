// /v1/curves/fit: the ways of choosing a fit's parameters and knots.
#include "api/read/curve_through.h"
#include "api/routes/handlers.h"
#include "api/write/geometry.h"
#include "geometry/curve/fit.h"
#include "geometry/curve/knots.h"

static bool read_fit_options(Node body, size_t dimension, FitOptions *options) {
    Node tangents = optional(body, "end_tangents");
    size_t parameterization = BY_CENTRIPETAL;
    if (!check_exclusive(body, "control_points tolerance knots") ||
        !check_exclusive(body, "parameters parameterization") ||
        !read_size(optional(body, "degree"), 1, MAX_DEGREE, &options->degree) ||
        !read_choice(optional(body, "parameterization"), "centripetal chord uniform",
                     &parameterization) ||
        !read_bool(optional(body, "closed"), &options->closed) ||
        !read_end_tangents(tangents, dimension, options->closed, &options->end_tangents))
        return false;
    if (options->end_tangents && options->degree == 1)
        return REFUSE(tangents, "end_tangents need a degree of at least 2");
    options->parameterization = (Parameterization)parameterization;
    size_t fewest = size_max(options->degree + 1, options->end_tangents ? 4 : 0);
    return read_size(optional(body, "control_points"), fewest, SIZE_MAX, &options->control_count) &&
           read_positive(optional(body, "tolerance"), &options->tolerance);
}

static bool read_fit_parameters(Node node, const PointList *points, FitOptions *options,
                                Interval *range) {
    NumberArray t = {0};
    size_t count = points->count + (options->closed && !points_return(points));
    if (is_skipped(node)) return true;
    if (count > points->count && json_array_size(node.json) == points->count)
        return REFUSE(
            node,
            "a closed curve needs %zu parameters: the last is for its return to the first point",
            count);
    if (!read_rising(node, count, count, &t)) return false;
    options->parameters = t.items;
    *range = (Interval){t.items[0], ARRAY_LAST(&t)};
    return true;
}

// The full list, or for a closed curve one period. `range` is that of the parameters, if given.
static bool read_fit_knots(Node node, Interval range, FitOptions *options, Basis *basis) {
    NumberArray knots = {0};
    size_t degree = options->degree;
    if (is_skipped(node)) return true;
    if (!read_numbers(node, options->closed ? 2 : 2 * (degree + 1), SIZE_MAX, &knots)) return false;
    KnotSpec spec = {KNOTS_LISTED,    degree,      knots.count - 1 - (options->closed ? 0 : degree),
                     options->closed, knots.items, knots.count};
    if (!basis_from_knots(node_context(node), &spec, basis)) return BLAME(node);
    options->basis = basis;
    Interval domain = basis_domain(basis);
    return !options->parameters || (range.low == domain.low && range.high == domain.high) ||
           REFUSE(
               node,
               "the knots' domain, [%.15g, %.15g], must be the parameters' range, [%.15g, %.15g]",
               domain.low, domain.high, range.low, range.high);
}

bool handle_curve_fit(Request *request) {
    Node listed = required(request->body, "points"), knots = optional(request->body, "knots");
    Interval range = {0};
    Basis basis;
    PointList points = {0};
    FitOptions options = {.degree = 3};
    FittedCurve fitted;
    if (!read_points(listed, 2, SIZE_MAX, &points) ||
        !read_fit_options(request->body, points.dimension, &options) ||
        !read_fit_parameters(optional(request->body, "parameters"), &points, &options, &range) ||
        !read_fit_knots(knots, range, &options, &basis))
        return false;
    if (!curve_fit(request->ctx, &points, &options, &fitted))
        return BLAME(is_given(knots) ? knots : listed);
    write_curve(request->reply, "curve", &fitted.curve);
    write_numbers(request->reply, "parameters", fitted.parameters, points.count);
    write_bound(request->reply, "max_error", fitted.max_error);
    return true;
}
