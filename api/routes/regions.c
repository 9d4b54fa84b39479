// The routes that outline, mesh and query a region, and the offset of a curve.
#include "api/export.h"
#include "api/formats/dxf.h"
#include "api/formats/path_data.h"
#include "api/read/region.h"
#include "api/read/solid.h"
#include "api/routes/handlers.h"
#include "api/write/contours.h"
#include "api/write/geometry.h"
#include "geometry/region/measure.h"
#include "geometry/region/tessellate.h"

// Of the tolerance, the share for a region's own fits when arcs, chords or a query come after them.
#define FIT_SHARE 0.25

typedef struct RegionJob {
    RegionSource region;
    double tolerance;
    Outline outline;
} RegionJob;

static bool keeps_tolerance(const Request *request, double error, double tolerance) {
    return error <= tolerance ||
           FAIL(request->ctx, STATUS_NOT_CONVERGED,
                "curves that nearly coincide were merged, which leaves an error of %.3g, more than "
                "the tolerance of %.3g",
                error, tolerance);
}

// `usual` is the default tolerance, and `share` how much of the tolerance the outline may use.
static bool evaluate_region(const Request *request, double usual, double share, RegionJob *job) {
    Node node = required(request->body, "region");
    return read_region(node, read_solid, &job->region) &&
           read_tolerance(optional(request->body, "tolerance"), job->region.tree.box, usual,
                          &job->tolerance) &&
           (region_tree_outline(request->ctx, &job->region.tree, share * job->tolerance,
                                &job->outline) ||
            BLAME(node));
}

static bool write_measures(const Request *request, const Outline *outline) {
    Writer *reply = request->reply;
    OutlineMeasures measures;
    if (!outline_measure(request->ctx, outline, &measures)) return false;
    write_number(reply, "area", measures.area);
    write_number(reply, "perimeter", measures.perimeter);
    if (measures.area > 0)
        write_point(reply, "centroid", vec3_from_xy(measures.centroid), 2);
    else
        write_null(reply, "centroid");
    write_box(reply, "bounds", measures.bounds, 2);
    return true;
}

// The path data may use what the loops leave of the tolerance, and the bound is the loops' own.
static bool reply_with_outline(Request *request, const RegionJob *job, bool y_down) {
    Context *ctx = request->ctx;
    Writer *reply = request->reply;
    double error = outline_error(&job->outline);
    PathData data = {ctx, reply->precision,
                     greater(job->tolerance - error, FIT_SHARE * job->tolerance)};
    Contours contours;
    Box bounds;
    if (!keeps_tolerance(request, error, job->tolerance) ||
        !outline_contours(ctx, &job->outline, &contours))
        return false;
    if (request->format == FORMAT_DXF)
        return write_dxf(&reply->output, &job->outline, &contours, reply->precision);
    if (!path_data_add_contours(&data, &contours)) return false;
    if (request->format == FORMAT_SVG) {
        if (!outline_bounds(ctx, &job->outline, &bounds)) return false;
        write_filled_svg(&reply->output, path_data_text(&data), bounds, y_down);
        return context_ok(ctx);
    }
    if (!write_contours(ctx, reply, "loops", &contours)) return false;
    write_string(reply, "d", path_data_text(&data));
    if (!write_measures(request, &job->outline)) return false;
    write_bound(reply, "error_bound", error);
    return true;
}

bool handle_region_outline(Request *request) {
    RegionJob job;
    bool arcs = false;
    if (!read_bool(optional(request->body, "arcs"), &arcs) ||
        !evaluate_region(request, DEFAULT_TOLERANCE, arcs ? FIT_SHARE : 1 - FIT_SHARE, &job))
        return false;
    bool y_down = job.region.is_svg;
    double left = job.tolerance - outline_error(&job.outline);
    return read_bool(optional(request->body, "y_down"), &y_down) &&
           keeps_tolerance(request, job.tolerance - left, job.tolerance) &&
           (!arcs || outline_to_arcs(request->ctx, &job.outline, left)) &&
           reply_with_outline(request, &job, y_down);
}

bool handle_region_tessellate(Request *request) {
    RegionJob job;
    Mesh mesh;
    double deflection = 0;
    if (!evaluate_region(request, DEFAULT_TOLERANCE, FIT_SHARE, &job)) return false;
    double error = outline_error(&job.outline);
    if (!keeps_tolerance(request, error, job.tolerance) ||
        !outline_tessellate(request->ctx, &job.outline, job.tolerance - error, &mesh, &deflection))
        return false;
    if (request->format != FORMAT_JSON) return export_mesh(request, &mesh);
    write_mesh(request->reply, "mesh", &mesh);
    write_bound(request->reply, "error_bound", error + deflection);
    return true;
}

bool handle_region_contains(Request *request) {
    RegionJob job;
    PointList points = {.dimension = 2};
    if (!read_points(required(request->body, "points"), 0, SIZE_MAX, &points) ||
        !evaluate_region(request, BOUNDARY_TOLERANCE, FIT_SHARE, &job))
        return false;
    Side *sides = NEW(request->ctx, Side, points.count);
    if (!sides || !outline_classify(request->ctx, &job.outline, points.points, points.count,
                                    job.tolerance, sides))
        return false;
    write_sides(request->reply, "classes", sides, points.count);
    return true;
}

bool handle_curve_offset(Request *request) {
    Node body = request->body, curve = required(body, "curve");
    SubpathArray subpaths = {0};
    OffsetStyle style = {0};
    OffsetCurves offset;
    double tolerance = 0;
    if (!read_subpaths(curve, &subpaths) ||
        !read_number(required(body, "distance"), &style.distance) ||
        !read_join(body, JOIN_ROUND, &style.join) ||
        !read_tolerance(optional(body, "tolerance"), subpaths_box(&subpaths), DEFAULT_TOLERANCE,
                        &tolerance))
        return false;
    if (!subpaths_offset(request->ctx, &subpaths, style, tolerance, &offset)) return BLAME(curve);
    if (!keeps_tolerance(request, offset.error_bound, tolerance)) return false;
    begin_list(request->reply, "curves");
    for (size_t i = 0; i < offset.curves.count && context_poll(request->ctx); i++)
        write_curve(request->reply, NULL, &offset.curves.items[i]);
    end_container(request->reply);
    write_bound(request->reply, "error_bound", offset.error_bound);
    return context_ok(request->ctx);
}
