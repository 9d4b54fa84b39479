#include "api/export.h"

#include "api/formats/binary.h"

static bool export_drawing(Request *request, const Drawing *drawing) {
    Writer *reply = request->reply;
    bool y_down = false;
    if (!read_bool(optional(request->body, "y_down"), &y_down)) return false;
    if (request->format == FORMAT_SVG)
        write_svg(&reply->output, drawing, reply->precision, y_down);
    else
        write_csv(&reply->output, drawing, reply->precision);
    return context_ok(request->ctx);
}

bool export_polylines(Request *request, const Stroke *strokes, size_t count, size_t dimension) {
    return export_drawing(request, &(Drawing){strokes, count, dimension, .numbered = true});
}

bool export_samples(Request *request, Stroke samples, size_t dimension) {
    return export_drawing(request, &(Drawing){&samples, 1, dimension});
}

static Box vertex_bounds(const Mesh *mesh) {
    Box bounds = box_empty();
    for (size_t i = 0; i < mesh->vertex_count; i++)
        bounds = box_include(bounds, mesh->positions[i]);
    return bounds;
}

// The farthest that a vertex moves when it is stored in floats, relative to `origin`.
static double float_rounding(const Mesh *mesh, Vec3 origin) {
    double worst = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        Vec3 offset = vec3_sub(mesh->positions[i], origin);
        Vec3 error = vec3_sub(vec3_as_floats(offset), offset);
        worst = greater(worst, vec3_dot(error, error));
    }
    return sqrt(worst);
}

static bool check_floats_suffice(Request *request, const Mesh *mesh, Box bounds, Vec3 origin) {
    double tolerance = 0, rounding = float_rounding(mesh, origin);
    if (!read_tolerance(optional(request->body, "tolerance"), bounds, DEFAULT_TOLERANCE,
                        &tolerance))
        return false;
    return rounding <= tolerance ||
           FAIL(request->ctx, STATUS_NOT_CONVERGED,
                "this format holds 32-bit floats, which would move a vertex by %.3g, more than the "
                "tolerance of %.3g; ask for %s",
                rounding, tolerance,
                request->format == FORMAT_STL ? "glb or obj, or move the model to the origin"
                                              : "obj or json");
}

// A model that lies farther off than its own size is stored about its centre, if a viewer's
// floats can hold that.
static Vec3 local_origin(Box bounds) {
    double distance = box_magnitude(bounds);
    return distance > 2 * box_diagonal(bounds) && distance <= (double)FLT_MAX ? box_center(bounds)
                                                                              : (Vec3){0};
}

bool export_mesh(Request *request, const Mesh *mesh) {
    Output *output = &request->reply->output;
    if (request->format == FORMAT_OBJ) {
        write_obj(output, mesh, request->reply->precision);
        return context_ok(request->ctx);
    }
    Box bounds = vertex_bounds(mesh);
    Vec3 origin = request->format == FORMAT_GLB ? local_origin(bounds) : (Vec3){0};
    if (!check_floats_suffice(request, mesh, bounds, origin)) return false;
    if (request->format == FORMAT_GLB)
        write_glb(output, mesh, bounds, origin);
    else
        write_stl(output, mesh);
    return context_ok(request->ctx);
}
