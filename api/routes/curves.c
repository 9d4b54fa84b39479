#include "api/export/export.h"
#include "api/read/curve.h"
#include "api/routes/routes.h"
#include "geometry/curve/flatten.h"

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

static bool read_curve_tolerance(const Request *request, const Curve *curve, double *tolerance) {
    Node field = optional(request->body, "tolerance");
    Box bounds = box_empty();
    return (is_given(field) || curve_bounds(request->ctx, curve, &bounds)) &&
           read_tolerance(field, bounds, DEFAULT_TOLERANCE, tolerance);
}

static void write_polyline(Writer *reply, const Stroke *stroke, size_t dimension) {
    begin_object(reply, NULL);
    write_points(reply, "points", stroke->points, stroke->count, dimension);
    write_numbers(reply, "t", stroke->t, stroke->count);
    write_bool(reply, "closed", stroke->closed);
    end_container(reply);
}

static bool handle_curve_tessellate(Request *request) {
    Curve curve;
    Flattening flat;
    double tolerance = 0;
    if (!read_curve(required(request->body, "curve"), &curve) ||
        !read_curve_tolerance(request, &curve, &tolerance) ||
        !curve_flatten(request->ctx, &curve, tolerance, &flat))
        return false;
    Stroke *strokes = NEW(request->ctx, Stroke, flat.run_count);
    if (!strokes) return false;
    for (size_t i = 0; i < flat.run_count; i++) {
        CurveRun run = flat.runs[i];
        for (size_t j = 0; j < run.count; j++)
            run.t[j] = domain_outer(request_domain(request, curve_domain(&curve)), run.t[j]);
        strokes[i] = (Stroke){run.points, run.t, run.count, run.closed};
    }
    if (request->format != FORMAT_JSON)
        return export_polylines(request, strokes, flat.run_count, curve.dimension);

    begin_list(request->reply, "polylines");
    for (size_t i = 0; i < flat.run_count; i++)
        write_polyline(request->reply, &strokes[i], curve.dimension);
    end_container(request->reply);
    write_bound(request->reply, "error_bound", flat.error_bound);
    return true;
}

const Route CURVE_ROUTES[] = {
    {"/v1/curves/evaluate", handle_curve_evaluate, "curve t count"},
    {"/v1/curves/tessellate", handle_curve_tessellate, "curve tolerance", LINE_FORMATS},
    {0},
};
