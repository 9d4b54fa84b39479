#include "api/read/surface.h"
#include "api/routes/routes.h"
#include "geometry/surface/closest.h"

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

static bool handle_surface_evaluate(Request *request) {
    Surface surface;
    SurfaceSamples samples;
    if (!read_surface(required(request->body, "surface"), &surface) ||
        !take_samples(request, &surface, &samples))
        return false;
    address_uvs(request, &surface, samples.uvs, samples.count);
    write_samples(request->reply, &samples);
    return true;
}

static bool handle_surface_closest(Request *request) {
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
    write_rows(request->reply, "uv", &(Rows){&feet->uv, count, sizeof *feet, 2});
    write_rows(request->reply, "points", &(Rows){&feet->point, count, sizeof *feet, 3});
    write_rows(request->reply, "distances",
               &(Rows){&feet->distance, count, sizeof *feet, 1, .flat = true});
    return true;
}

const Route SURFACE_ROUTES[] = {
    {"/v1/surfaces/evaluate", handle_surface_evaluate,
     "surface uv grid normals derivatives curvature"},
    {"/v1/surfaces/closest", handle_surface_closest, "surface points"},
    {0},
};
