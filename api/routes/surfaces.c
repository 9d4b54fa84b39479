#include "api/read/surface.h"
#include "api/routes/handlers.h"
#include "api/write/geometry.h"
#include "geometry/brep/measure.h"
#include "geometry/surface/bounds.h"
#include "geometry/surface/closest.h"
#include "geometry/surface/loft.h"
#include "geometry/surface/split.h"
#include "geometry/surface/triangle.h"

// The points in each direction when a request names no parameters.
#define DEFAULT_GRID 10

// Rewrites parameters as the request addresses them.
static void address_uvs(const Request *request, const Surface *surface, Vec2 *uvs, size_t count) {
    Domain u = request_domain(request, basis_domain(&surface->u));
    Domain v = request_domain(request, basis_domain(&surface->v));
    for (size_t i = 0; request->normalized && i < count; i++)
        uvs[i] = (Vec2){domain_outer(u, uvs[i].x), domain_outer(v, uvs[i].y)};
}

static bool take_samples(Request *request, const Surface *surface, SurfaceSamples *samples) {
    Node body = request->body, listed = optional(body, "uv");
    SampleOptions options = {0};
    GridSize size = {DEFAULT_GRID, DEFAULT_GRID};
    Vec2Array uvs = {0};
    if (!check_exclusive(body, "uv grid") ||
        !read_bool(optional(body, "normals"), &options.normals) ||
        !read_size(optional(body, "derivatives"), 0, 2, &options.derivatives) ||
        !read_bool(optional(body, "curvature"), &options.curvature))
        return false;
    if (is_given(listed))
        return read_uvs(listed, surface, request->normalized, &uvs) &&
               surface_sample(request->ctx, surface, uvs.items, uvs.count, options, samples);
    return read_grid_size(optional(body, "grid"), 1, &size) &&
           (surface_grid(request->ctx, surface, size, options, samples) ||
            BLAME(optional(body, "grid")));
}

static void write_samples(Writer *reply, const SurfaceSamples *samples) {
    const struct {
        const char *key;
        const Vec3 *values;
    } lists[] = {{"points", samples->points}, {"normals", samples->normals}, {"du", samples->du},
                 {"dv", samples->dv},         {"duu", samples->duu},         {"duv", samples->duv},
                 {"dvv", samples->dvv}};
    write_uvs(reply, "uv", samples->uvs, samples->count);
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (lists[i].values) write_points(reply, lists[i].key, lists[i].values, samples->count, 3);
    if (!samples->gaussian) return;
    write_numbers(reply, "gaussian", samples->gaussian, samples->count);
    write_numbers(reply, "mean", samples->mean, samples->count);
}

bool handle_surface_evaluate(Request *request) {
    Surface surface;
    SurfaceSamples samples;
    if (!read_surface(required(request->body, "surface"), &surface) ||
        !take_samples(request, &surface, &samples))
        return false;
    address_uvs(request, &surface, samples.uvs, samples.count);
    write_samples(request->reply, &samples);
    return true;
}

// As a net of corners: a triangle's second row has one.
static void write_corner_twists(Writer *reply, const Surface *surface) {
    begin_list(reply, "corner_twists");
    for (size_t i = 0; i < 2; i++) {
        Vec3 twists[2];
        size_t count = surface->triangular ? 2 - i : 2;
        for (size_t j = 0; j < count; j++) {
            Vec2 uv = {interval_at(basis_domain(&surface->u), (double)i),
                       interval_at(basis_domain(&surface->v), (double)j)};
            twists[j] = surface_outer_jet(surface, uv, 2).duv;
        }
        write_points(reply, NULL, twists, count, 3);
    }
    end_container(reply);
}

bool handle_surface_measure(Request *request) {
    Node node = required(request->body, "surface");
    Face face = {0};
    FaceMeasures measures;
    Box bounds;
    if (!read_surface(node, &face.surface) || !surface_bounds(request->ctx, &face.surface, &bounds))
        return false;
    if (!faces_measure(request->ctx, &(FaceList){1, &face}, &measures)) {
        failure_forget_place(request->ctx->failure);
        return BLAME(node);
    }
    Interval domain[2] = {basis_domain(&face.surface.u), basis_domain(&face.surface.v)};
    write_rows(request->reply, "domain", (Table){domain, 2, sizeof *domain, 2});
    write_number(request->reply, "area", measures.area);
    write_box(request->reply, "bounds", bounds, 3);
    write_corner_twists(request->reply, &face.surface);
    return true;
}

bool handle_surface_closest(Request *request) {
    Surface surface;
    PointList points;
    if (!read_surface(required(request->body, "surface"), &surface) ||
        !read_points_3d(required(request->body, "points"), &points))
        return false;
    size_t count = points.count;
    SurfaceFoot *feet = NEW(request->ctx, SurfaceFoot, count);
    if (!feet || !surface_closest_all(request->ctx, &surface, points.points, count, feet))
        return false;
    for (size_t i = 0; i < count; i++) {
        feet[i].uv = surface_outer_uv(&surface, feet[i].uv);
        address_uvs(request, &surface, &feet[i].uv, 1);
    }
    write_rows(request->reply, "uv", (Table){&feet->uv, count, sizeof *feet, 2});
    write_rows(request->reply, "points", (Table){&feet->point, count, sizeof *feet, 3});
    write_flat(request->reply, "distances", (Table){&feet->distance, count, sizeof *feet, 1});
    return true;
}

static void write_bezier_patch(Writer *reply, const Patch *patch) {
    begin_object(reply, NULL);
    write_string(reply, "type", "bezier");
    write_net(reply, patch->controls, patch->degree_u + 1, patch->degree_v + 1);
    end_container(reply);
}

bool handle_surface_convert(Request *request) {
    enum {
        TO_NURBS,
        TO_BEZIER
    };
    Surface surface;
    PatchGrid grid;
    size_t form = TO_NURBS;
    if (!read_surface(required(request->body, "surface"), &surface) ||
        !read_choice(required(request->body, "to"), "nurbs bezier", &form))
        return false;
    if (form == TO_NURBS) {
        write_surface(request->reply, "surface", &surface);
        return true;
    }
    if (!surface_patches(request->ctx, &surface, &grid)) return false;
    begin_list(request->reply, "surfaces");
    for (size_t i = 0; i < grid.count_u * grid.count_v; i++)
        write_bezier_patch(request->reply, &grid.patches[i]);
    end_container(request->reply);
    return true;
}

// The distinct parameters, with the domain's ends, in rising order.
static bool read_cuts(const Request *request, const char *name, const Basis *basis,
                      NumberArray *cuts) {
    Interval domain = basis_domain(basis);
    NumberArray given = {0};
    if (!read_parameters(optional(request->body, name), request_domain(request, domain), &given) ||
        !ARRAY_PUSH(request->ctx, cuts, domain.low))
        return false;
    if (given.count > 0) sort_numbers(given.items, given.count);
    for (size_t i = 0; i <= given.count; i++) {
        double t = i < given.count ? given.items[i] : domain.high;
        if (t > ARRAY_LAST(cuts) && !ARRAY_PUSH(request->ctx, cuts, t)) return false;
    }
    return true;
}

bool handle_surface_split(Request *request) {
    Node body = request->body;
    Surface surface;
    NumberArray cuts[2] = {0};
    if (!read_surface(required(body, "surface"), &surface) ||
        !read_cuts(request, "u", &surface.u, &cuts[0]) ||
        !read_cuts(request, "v", &surface.v, &cuts[1]))
        return false;
    if (!is_given(optional(body, "u")) && !is_given(optional(body, "v")))
        return MISMATCH(required(body, "u"), "u, v or both, to say where to split");
    double u = cuts[0].items[cuts[0].count - 2], v = cuts[1].items[cuts[1].count - 2];
    if (surface.triangular && u + v > 1 + MODEL_PRECISION)
        return REFUSE(
            required(body, "v"),
            "the cuts at u = %.15g and v = %.15g must cross within the triangle, where u + v <= 1",
            u, v);

    size_t count = (cuts[0].count - 1) * (cuts[1].count - 1);
    if (!context_allow_points(request->ctx, (double)count * (double)((surface.u.degree + 1) *
                                                                     (surface.v.degree + 1))))
        return false;
    Surface *parts = NEW(request->ctx, Surface, count);
    if (!parts || !surface_split(request->ctx, &surface, cuts, parts)) return false;
    begin_list(request->reply, "surfaces");
    for (size_t i = 0; i < count; i++)
        write_surface(request->reply, NULL, &parts[i]);
    end_container(request->reply);
    return true;
}

bool handle_surface_isocurve(Request *request) {
    Node body = request->body;
    Surface surface;
    Curve curve;
    double t = 0;
    if (!read_surface(required(body, "surface"), &surface) || !check_exclusive(body, "u v"))
        return false;
    Direction fixed = is_given(optional(body, "v")) ? DIRECTION_V : DIRECTION_U;
    Node field = required(body, fixed == DIRECTION_U ? "u" : "v");
    if (!is_given(field)) return MISMATCH(field, "u or v, the parameter to hold fixed");
    if (!read_parameter(
            field, request_domain(request, basis_domain(surface_basis(&surface, fixed))), &t) ||
        !surface_outer_isocurve(request->ctx, &surface, fixed, t, &curve))
        return false;
    write_curve(request->reply, "curve", &curve);
    return true;
}

// A degree is lowered if there are too few points for it, but must suit the controls asked for.
static bool read_fit_direction(Node degree, Node controls, size_t points, size_t *control_count,
                               size_t *result) {
    *control_count = size_min(*control_count, points);
    *result = size_min(3, *control_count - 1);
    if (!read_size(degree, 1, MAX_DEGREE, result)) return false;
    *result = size_min(*result, points - 1);
    return *result < *control_count ||
           REFUSE(controls, "degree %zu needs at least %zu control points, not %zu", *result,
                  *result + 1, *control_count);
}

bool handle_surface_fit(Request *request) {
    Node body = request->body, controls = optional(body, "control_points");
    SurfaceFit fit = {.controls = {SIZE_MAX, SIZE_MAX}};
    FittedSurface fitted;
    if (!read_point_grid(required(body, "points"), &fit.size, &fit.points) ||
        !read_grid_size(controls, 2, &fit.controls) ||
        !read_fit_direction(optional(body, "degree_u"), controls, fit.size.u, &fit.controls.u,
                            &fit.degrees[0]) ||
        !read_fit_direction(optional(body, "degree_v"), controls, fit.size.v, &fit.controls.v,
                            &fit.degrees[1]) ||
        !surface_fit(request->ctx, &fit, &fitted))
        return false;
    write_surface(request->reply, "surface", &fitted.surface);
    write_numbers(request->reply, "parameters_u", fitted.parameters[0], fit.size.u);
    write_numbers(request->reply, "parameters_v", fitted.parameters[1], fit.size.v);
    write_bound(request->reply, "max_error", fitted.max_error);
    return true;
}
