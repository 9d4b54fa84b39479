// /v1/curves/evaluate: choosing the parameters, and what to report at them.
#include "api/export.h"
#include "api/read/curve.h"
#include "api/routes/curves.h"
#include "geometry/curve/arc_length.h"
#include "geometry/curve/de_boor.h"
#include "geometry/curve/frames.h"
#include "geometry/curve/graph.h"
#include "geometry/curve/sample.h"

#define DEFAULT_COUNT 100

// Lengths are promised to this share, so one that far past the end means the end.
#define LENGTH_ACCURACY 1e-9

typedef enum Spacing {
    SPACING_PARAMETER,
    SPACING_ARCLENGTH,
} Spacing;

static bool space_evenly(const Request *request, Interval range, size_t cost, NumberArray *values) {
    size_t count = DEFAULT_COUNT;
    if (!read_size(optional(request->body, "count"), 1, SIZE_MAX, &count) ||
        !context_allow_points(request->ctx, (double)count * (double)cost) ||
        !ARRAY_RESERVE(request->ctx, values, count))
        return false;
    double steps = (double)size_max(count - 1, 1);
    for (size_t i = 0; i < count; i++)
        values->items[i] = interval_at(range, (double)i / steps);
    values->count = count;
    return true;
}

bool read_samples(const Request *request, Interval domain, size_t cost, NumberArray *t) {
    Node listed = optional(request->body, "t");
    if (!is_given(listed)) return space_evenly(request, domain, cost, t);
    return read_parameters(listed, request_domain(request, domain), t) &&
           context_allow_points(request->ctx, (double)t->count * (double)cost);
}

void address_parameters(const Request *request, Interval domain, double *t, size_t count) {
    for (size_t i = 0; request->normalized && i < count; i++)
        t[i] = domain_outer(request_domain(request, domain), t[i]);
}

// Where one number may stand for a list of them.
static Node item_of(Node node, size_t index) {
    return json_is_array(node.json) ? element(node, index) : node;
}

// Reads numbers that lie in a range, or within `slack` of it.
static bool read_within(Node node, const char *noun, Interval range, double slack,
                        NumberArray *values) {
    size_t count = json_is_array(node.json) ? json_array_size(node.json) : 1;
    for (size_t i = 0; i < count; i++) {
        double value = 0;
        if (!read_number(item_of(node, i), &value)) return false;
        if (value < range.low - slack || value > range.high + slack)
            return REFUSE(item_of(node, i), "%.15g is outside the curve's %s, [%.15g, %.15g]",
                          value, noun, range.low, range.high);
        if (!ARRAY_PUSH(node_context(node), values, interval_clamp(range, value))) return false;
    }
    return true;
}

static bool sample_by_length(const Request *request, const Curve *curve, size_t cost,
                             NumberArray *t) {
    Node listed = optional(request->body, "lengths");
    ArcLengthTable lengths;
    if (!arc_length_build(request->ctx, curve, &lengths)) return false;
    Interval range = {0, arc_length_length(&lengths)};
    if (!is_given(listed) && range.high == 0)
        return space_evenly(request, curve_domain(curve), cost, t);
    return (is_given(listed) ? read_within(listed, "length", range, LENGTH_ACCURACY * range.high, t)
                             : space_evenly(request, range, cost, t)) &&
           arc_length_parameters(request->ctx, &lengths, t->items, t->count);
}

static bool sample_by_x(Node listed, const Curve *curve, NumberArray *t) {
    Context *ctx = node_context(listed);
    Graph graph;
    if (!graph_build(ctx, curve, &graph)) return BLAME(listed);
    if (!read_within(listed, "range of x", graph.range, graph.rounding, t)) return false;
    for (size_t i = 0; i < t->count; i++)
        if (!graph_parameter(ctx, &graph, t->items[i], &t->items[i]))
            return BLAME(item_of(listed, i));
    return true;
}

static bool choose_parameters(const Request *request, const Curve *curve, size_t cost,
                              NumberArray *t) {
    Node body = request->body, x = optional(body, "x");
    size_t spacing = SPACING_PARAMETER;
    if (!check_exclusive(body, "t count lengths x") ||
        !read_choice(optional(body, "spacing"), "parameter arclength", &spacing) ||
        (spacing == SPACING_ARCLENGTH && !check_exclusive(body, "t x spacing")))
        return false;
    bool by_length = !is_given(optional(body, "t")) &&
                     (spacing == SPACING_ARCLENGTH || is_given(optional(body, "lengths")));
    return (is_given(x) ? sample_by_x(x, curve, t)
            : by_length ? sample_by_length(request, curve, cost, t)
                        : read_samples(request, curve_domain(curve), cost, t)) &&
           context_allow_points(request->ctx, (double)t->count * (double)cost);
}

static void write_frames(Writer *reply, const Frame *frames, size_t count, size_t dimension) {
    size_t stride = sizeof *frames;
    write_rows(reply, "tangents", (Table){&frames->tangent, count, stride, dimension});
    write_rows(reply, "normals", (Table){&frames->normal, count, stride, dimension});
    write_flat(reply, "curvature", (Table){&frames->curvature, count, stride, 1});
    if (dimension < 3) return;
    write_rows(reply, "binormals", (Table){&frames->binormal, count, stride, dimension});
    write_flat(reply, "torsion", (Table){&frames->torsion, count, stride, 1});
}

// What to report besides the points.
typedef struct Extras {
    size_t orders;
    bool has_frames, has_construction;
    size_t frame_kind;
} Extras;

static size_t points_per_sample(const Extras *extras, const Curve *curve) {
    return 1 + extras->orders + extras->has_frames +
           (extras->has_construction ? de_boor_point_count(curve->basis.degree) : 0);
}

static bool read_extras(const Request *request, const Curve *curve, Extras *extras) {
    Node derivatives = optional(request->body, "derivatives");
    Node frames = optional(request->body, "frames");
    Node construction = optional(request->body, "construction");
    extras->has_frames = is_given(frames);
    if (!read_size(derivatives, 0, MAX_DERIVATIVE, &extras->orders) ||
        !read_choice(frames, "frenet minimal", &extras->frame_kind) ||
        !read_bool(construction, &extras->has_construction))
        return false;
    if (extras->has_frames && curve->dimension == 1)
        return REFUSE(frames, "frames need a curve in 2D or 3D, but this one is 1D");
    return request->format == FORMAT_JSON || points_per_sample(extras, curve) == 1 ||
           REFUSE(extras->has_frames ? frames
                  : extras->orders   ? derivatives
                                     : construction,
                  "this format holds only parameters and points; ask for JSON to get more");
}

static void write_derivatives(Writer *reply, const Vec3 *values, size_t count, size_t orders,
                              size_t dimension) {
    begin_list(reply, "derivatives");
    for (size_t order = 1; order <= orders; order++)
        write_points(reply, NULL, values + order * count, count, dimension);
    end_container(reply);
}

static bool write_construction(const Request *request, const Curve *curve, const NumberArray *t) {
    size_t degree = curve->basis.degree;
    Vec3 *points = NEW(request->ctx, Vec3, de_boor_point_count(degree));
    if (!points) return false;
    begin_list(request->reply, "construction");
    for (size_t i = 0; i < t->count && context_poll(request->ctx); i++) {
        de_boor_levels(curve, t->items[i], points);
        begin_list(request->reply, NULL);
        for (size_t count = degree + 1, first = 0; count > 0; first += count--)
            write_points(request->reply, NULL, points + first, count, curve->dimension);
        end_container(request->reply);
    }
    end_container(request->reply);
    return context_ok(request->ctx);
}

bool handle_curve_evaluate(Request *request) {
    Context *ctx = request->ctx;
    Curve curve;
    Extras extras = {0};
    NumberArray t = {0};
    if (!read_curve(required(request->body, "curve"), &curve) ||
        !read_extras(request, &curve, &extras) ||
        !choose_parameters(request, &curve, points_per_sample(&extras, &curve), &t))
        return false;

    Vec3 *values = NEW(ctx, Vec3, t.count * (1 + extras.orders));
    Frame *frames = NEW(ctx, Frame, extras.has_frames ? t.count : 0);
    if (!values || !frames || !curve_sample(ctx, &curve, t.items, t.count, extras.orders, values) ||
        (extras.has_frames &&
         !curve_frames(ctx, &curve, (FrameKind)extras.frame_kind, t.items, t.count, frames)))
        return false;
    if (extras.has_construction && !write_construction(request, &curve, &t)) return false;
    address_parameters(request, curve_domain(&curve), t.items, t.count);
    if (request->format != FORMAT_JSON)
        return export_samples(request, (Stroke){values, t.items, t.count}, curve.dimension);

    write_numbers(request->reply, "t", t.items, t.count);
    write_points(request->reply, "points", values, t.count, curve.dimension);
    if (extras.orders > 0)
        write_derivatives(request->reply, values, t.count, extras.orders, curve.dimension);
    if (extras.has_frames) write_frames(request->reply, frames, t.count, curve.dimension);
    return true;
}
