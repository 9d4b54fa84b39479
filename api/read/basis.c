#include "api/read/basis.h"

#include "geometry/curve/knots.h"

static bool repeat_knots(Node multiplicities, size_t degree, NumberArray *knots) {
    NumberArray repeated = {0};
    size_t count = 0;
    if (!read_length(multiplicities, "multiplicities", knots->count, knots->count, &count))
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t times = 0;
        if (!read_size(element(multiplicities, i), 1, degree + 1, &times)) return false;
        for (; times > 0; times--)
            if (!ARRAY_PUSH(node_context(multiplicities), &repeated, knots->items[i])) return false;
    }
    *knots = repeated;
    return true;
}

static bool read_knots(const BasisFields *fields, KnotSpec *spec) {
    bool repeats = is_given(fields->multiplicities);
    if (!repeats && (!is_given(fields->knots) || json_is_string(fields->knots.json))) {
        size_t style = KNOTS_DEFAULT;
        if (!read_choice(fields->knots, "clamped uniform", &style)) return false;
        spec->style = (KnotStyle)style;
        return true;
    }
    NumberArray knots = {0};
    if (!is_given(fields->knots))
        return MISMATCH(fields->knots, "the knots that the multiplicities repeat");
    if (!read_numbers(fields->knots, 2, SIZE_MAX, &knots) ||
        (repeats && !repeat_knots(fields->multiplicities, spec->degree, &knots)))
        return false;
    spec->style = KNOTS_LISTED;
    spec->values = knots.items;
    spec->value_count = knots.count;
    return true;
}

static bool is_whole_as_listed(const KnotSpec *spec, BasisPoints points) {
    size_t degree = spec->degree, count = spec->value_count, full = points.count + degree + 1;
    if (!spec->values || degree >= points.count || (count != full && count != full - 2))
        return false;
    size_t outer = count == full; // Rhino's form has no outermost knots
    const double *first = spec->values + outer, *last = spec->values + count - outer - degree;
    return (first[0] == first[degree - 1] && last[0] == last[degree - 1]) ||
           points.wraps(points.data, degree);
}

bool read_basis(const BasisFields *fields, BasisPoints points, Basis *basis, bool *must_close) {
    size_t point_count = points.count;
    Context *ctx = node_context(fields->knots);
    KnotSpec spec = {.degree = size_min(3, point_count - 1), .point_count = point_count};
    if (!read_bool(fields->closed, &spec.closed) ||
        !read_size(fields->degree, 1, MAX_DEGREE, &spec.degree))
        return false;
    if (!spec.closed && spec.degree >= point_count)
        return REFUSE(fields->degree, "degree %zu needs at least %zu points, but there are %zu",
                      spec.degree, spec.degree + 1, point_count);
    if (!read_knots(fields, &spec)) return false;
    *must_close = spec.closed && is_whole_as_listed(&spec, points);
    spec.closed = spec.closed && !*must_close;
    if (basis_from_knots(ctx, &spec, basis)) return true;
    if (is_given(fields->multiplicities)) failure_forget_place(ctx->failure); // not as listed
    return BLAME(fields->knots);
}
