#include "api/read/curve.h"
#include "api/routes/routes.h"

static bool space_evenly(Request *request, Interval domain, NumberArray *t) {
    size_t count = 100;
    if (!read_size(optional(request->body, "count"), 1, SIZE_MAX, &count) ||
        !context_allow_points(request->ctx, (double)count) ||
        !ARRAY_RESERVE(request->ctx, t, count))
        return false;
    for (t->count = 0; t->count < count; t->count++)
        t->items[t->count] = interval_at(domain, (double)t->count / (double)size_max(count - 1, 1));
    return true;
}

static bool handle_curve_evaluate(Request *request) {
    Node body = request->body, listed = optional(body, "t");
    Curve curve;
    NumberArray t = {0};
    if (!read_curve(required(body, "curve"), &curve) || !check_exclusive(body, "t count"))
        return false;
    Domain domain = request_domain(request, curve_domain(&curve));
    if (is_given(listed) ? !read_parameters(listed, domain, &t)
                         : !space_evenly(request, domain.range, &t))
        return false;

    Vec3 *points = NEW(request->ctx, Vec3, t.count);
    if (!points) return false;
    for (size_t i = 0; i < t.count; i++) {
        if (!context_poll(request->ctx)) return false;
        points[i] = curve_point(&curve, t.items[i]);
        t.items[i] = domain_outer(domain, t.items[i]);
    }
    write_numbers(request->reply, "t", t.items, t.count);
    write_points(request->reply, "points", points, t.count, curve.dimension);
    return true;
}

const Route CURVE_ROUTES[] = {
    {"/v1/curves/evaluate", handle_curve_evaluate, "curve t count"},
    {0},
};
