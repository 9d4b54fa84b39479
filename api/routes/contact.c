// The routes that take two surfaces or faces.
#include "api/export/export.h"
#include "api/read/surface.h"
#include "api/routes/routes.h"
#include "api/write/geometry.h"
#include "geometry/curve/flatten.h"
#include "geometry/surface/bounds.h"
#include "geometry/surface/intersect.h"
#include "geometry/surface/parts.h"

// However coarse the tolerance, a branch's points follow it to within this share of its size.
#define COARSEST_SHARE 0.01

static bool read_pair_tolerance(const Request *request, const Surface *a, const Surface *b,
                                double *tolerance) {
    Node field = optional(request->body, "tolerance");
    Box first = box_empty(), second = box_empty();
    return (is_given(field) || (surface_bounds(request->ctx, a, &first) &&
                                surface_bounds(request->ctx, b, &second))) &&
           read_tolerance(field, box_union(first, second), DEFAULT_TOLERANCE, tolerance);
}

static bool flatten_branch(Context *ctx, const Branch *branch, double tolerance, Stroke *stroke) {
    Box box = curve_control_box(&branch->curve);
    double coarsest = greater(COARSEST_SHARE * box_diagonal(box), ROUNDING * box_magnitude(box));
    Flattening flat;
    if (!curve_flatten(ctx, &branch->curve, lesser(tolerance / 2, coarsest), &flat)) return false;
    *stroke = (Stroke){flat.runs->points, NULL, flat.runs->count, branch->closed};
    return true;
}

static bool write_image(Request *request, const char *key, const Surface *surface, Curve image) {
    if (!surface_outer_curve(request->ctx, surface, &image)) return false;
    Domain u = request_domain(request, basis_domain(&surface->u));
    Domain v = request_domain(request, basis_domain(&surface->v));
    for (Control *control = image.controls; control < image.controls + image.basis.count; control++)
        control->point =
            (Vec3){domain_outer(u, control->point.x), domain_outer(v, control->point.y)};
    write_curve(request->reply, key, &image);
    return true;
}

static bool write_branch(Request *request, const Surface *a, const Surface *b, const Branch *branch,
                         const Stroke *stroke) {
    Writer *reply = request->reply;
    begin_object(reply, NULL);
    write_points(reply, "points", stroke->points, stroke->count, 3);
    write_bool(reply, "closed", branch->closed);
    write_curve(reply, "curve", &branch->curve);
    if (!write_image(request, "curve_a", a, branch->images[0]) ||
        !write_image(request, "curve_b", b, branch->images[1]))
        return false;
    write_bound(reply, "gap", branch->gap);
    end_container(reply);
    return true;
}

static bool handle_surface_intersect(Request *request) {
    Surface a, b;
    IntersectOptions options = {0};
    Intersection found;
    if (!read_surface(required(request->body, "a"), &a) ||
        !read_surface(required(request->body, "b"), &b) ||
        !read_pair_tolerance(request, &a, &b, &options.tolerance) ||
        !surfaces_intersect(request->ctx, &a, &b, options, &found))
        return false;
    size_t count = found.branches.count;
    Stroke *strokes = NEW(request->ctx, Stroke, count);
    if (!strokes) return false;
    for (size_t i = 0; i < count; i++)
        if (!flatten_branch(request->ctx, &found.branches.items[i], options.tolerance, &strokes[i]))
            return false;
    if (request->format != FORMAT_JSON) return export_polylines(request, strokes, count, 3);

    begin_list(request->reply, "branches");
    for (size_t i = 0; i < count; i++)
        if (!write_branch(request, &a, &b, &found.branches.items[i], &strokes[i])) return false;
    end_container(request->reply);
    write_points(request->reply, "touches", found.touches.items, found.touches.count, 3);
    write_bool(request->reply, "overlap", found.overlap);
    return true;
}

const Route CONTACT_ROUTES[] = {
    {"/v1/surfaces/intersect", handle_surface_intersect, "a b tolerance", LINE_FORMATS},
    {0},
};
