#include "api/read/solid.h"
#include "api/routes/handlers.h"
#include "api/write/geometry.h"
#include "geometry/solid/approximate.h"
#include "geometry/solid/query/locate.h"
#include "geometry/solid/query/raycast.h"
#include "geometry/solid/query/volume.h"

#define DEFAULT_RELATIVE_ERROR 1e-3

static bool read_volume_options(Node body, VolumeOptions *options) {
    Node relative = optional(body, "relative_error");
    size_t method = 0, seed = 0;
    options->relative_error = DEFAULT_RELATIVE_ERROR;
    if (!read_positive(relative, &options->relative_error) ||
        !read_between(relative, 0, 1, &options->relative_error) ||
        !read_choice(optional(body, "method"), "estimate certified", &method) ||
        !read_size(optional(body, "seed"), 0, SIZE_MAX, &seed))
        return false;
    options->is_certified = method == 1;
    options->seed = seed;
    return true;
}

// Rounding the volume to the request's precision adds to its error.
static double written_error(const Writer *reply, const Volume *result) {
    if (reply->precision == SHORTEST) return result->error;
    double scale = pow(10, reply->precision);
    return result->error + fabs(round(result->volume * scale) / scale - result->volume);
}

bool handle_csg_volume(Request *request) {
    Node field = required(request->body, "solid");
    Solid solid;
    VolumeOptions options;
    Volume result;
    if (!read_solid_and_snap(request->body, &solid) ||
        !read_volume_options(request->body, &options))
        return false;
    if (!solid_volume(request->ctx, &solid, &options, &result)) return BLAME(field);

    write_number(request->reply, "volume", result.volume);
    write_bound(request->reply, "error", written_error(request->reply, &result));
    // Fewer decimals would round 0.999 up to certainty.
    write_exact_number(request->reply, "confidence",
                       options.is_certified ? 1 : ESTIMATE_CONFIDENCE);
    if (result.volume > 0)
        write_point(request->reply, "centroid", result.centroid, 3);
    else
        write_null(request->reply, "centroid");
    return true;
}

// Also says how closely the leaves that have no exact form are to be followed.
static bool read_query_tolerance(Node body, Solid *solid, double *tolerance) {
    double share = solid_is_approximate(solid) ? APPROXIMATE_TOLERANCE : BOUNDARY_TOLERANCE;
    Box bounds;
    if (!solid_bounds(node_context(body), solid, &bounds) ||
        !read_tolerance(optional(body, "tolerance"), bounds, share, tolerance))
        return false;
    solid->deflection = STAND_IN_SHARE * *tolerance;
    return true;
}

bool handle_csg_contains(Request *request) {

    Node body = request->body, field = required(body, "solid");
    Solid solid;
    PointList points;
    double tolerance = 0;
    if (!read_solid_and_snap(request->body, &solid) ||
        !read_points_3d(required(body, "points"), &points) ||
        !read_query_tolerance(body, &solid, &tolerance))
        return false;
    Side *sides = NEW(request->ctx, Side, points.count);
    if (!sides ||
        !solid_locate(request->ctx, &solid, points.points, points.count, tolerance, sides))
        return BLAME(field);

    write_sides(request->reply, "classes", sides, points.count);
    return true;
}

static bool read_ray(Node node, Line *ray) {
    Vec3 unit;
    return check_fields(node, "origin direction", "") &&
           read_vec3(required(node, "origin"), &ray->origin) &&
           read_direction(required(node, "direction"), &unit) &&
           read_vec3(required(node, "direction"), &ray->direction);
}

static void write_hits(Writer *reply, const HitArray *hits) {
    begin_list(reply, NULL);
    for (size_t i = 0; i < hits->count; i++) {
        const Hit *hit = &hits->items[i];
        begin_object(reply, NULL);
        write_number(reply, "t", hit->t);
        write_point(reply, "point", hit->point, 3);
        write_point(reply, "normal", hit->normal, 3);
        write_bool(reply, "entering", hit->is_entering);
        end_container(reply);
    }
    end_container(reply);
}

bool handle_csg_raycast(Request *request) {
    Node field = required(request->body, "solid"), list = required(request->body, "rays");
    Solid solid;
    size_t count = 0;
    double tolerance = 0;
    if (!read_solid_and_snap(request->body, &solid) ||
        !read_query_tolerance(request->body, &solid, &tolerance) ||
        !read_length(list, "rays", 0, SIZE_MAX, &count))
        return false;
    Line *rays = NEW(request->ctx, Line, count);
    HitArray *hits = NEW(request->ctx, HitArray, count);
    if (!rays || !hits) return false;
    for (size_t i = 0; i < count; i++)
        if (!read_ray(element(list, i), &rays[i])) return false;
    if (!solid_raycast(request->ctx, &solid, rays, count, hits)) return BLAME(field);

    begin_list(request->reply, "hits");
    for (size_t i = 0; i < count && context_poll(request->ctx); i++)
        write_hits(request->reply, &hits[i]);
    end_container(request->reply);
    return true;
}
