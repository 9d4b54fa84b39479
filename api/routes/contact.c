// The routes that take two surfaces or faces.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "api/export.h"
#include "api/read/face.h"
#include "api/read/surface.h"
#include "api/routes/handlers.h"
#include "api/write/geometry.h"
#include "geometry/brep/split/split.h"
#include "geometry/curve/flatten.h"
#include "geometry/surface/bounds.h"
#include "geometry/surface/intersect/intersect.h"
#include "geometry/surface/split.h"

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
    double coarsest = greater(COARSEST_SHARE * box_diagonal(box), precision_at(box_magnitude(box)));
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

bool handle_surface_intersect(Request *request) {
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

// An edge of the request keeps its name. A new one is named after where it lies, so that it clashes
// with none elsewhere in the caller's model.
static void write_edge(Writer *reply, const EdgeNames *names, const CutFaces *cut, uint32_t edge) {
    if (edge >= names->values.count) {
        char name[sizeof "cut-0123456789abcdef"];
        snprintf(name, sizeof name, "cut-%016" PRIx64,
                 cut->fingerprints.items[edge - names->values.count]);
        write_string(reply, "edge", name);
    } else if (json_is_string(names->values.items[edge])) {
        write_string(reply, "edge", json_string_value(names->values.items[edge]));
    } else {
        write_exact_number(reply, "edge", json_number_value(names->values.items[edge]));
    }
}

static void write_piece(Writer *reply, const EdgeNames *names, const CutFaces *cut,
                        const Face *face) {
    begin_object(reply, NULL);
    write_surface(reply, "surface", &face->surface);
    begin_list(reply, "loops");
    for (const Loop *loop = face->loops.items; loop < face->loops.items + face->loops.count;
         loop++) {
        begin_list(reply, NULL);
        for (const Trim *trim = loop->trims; trim < loop->trims + loop->count; trim++) {
            begin_object(reply, NULL);
            write_curve_fields(reply, &trim->curve);
            if (trim->edge != NO_INDEX) write_edge(reply, names, cut, trim->edge);
            end_container(reply);
        }
        end_container(reply);
    }
    end_container(reply);
    write_bool(reply, "reversed", face->reversed);
    end_container(reply);
}

// The kernel's place starts with the index of the face at fault, if one is.
static bool blame_face(Context *ctx, const Node nodes[2]) {
    const char *place = ctx->failure->place;
    if (!place) return false;
    Node node = nodes[strncmp(place, "/1", 2) == 0];
    failure_drop_first_step(ctx->failure);
    return BLAME(node);
}

bool handle_trims_cut(Request *request) {
    Node nodes[2] = {required(request->body, "a"), required(request->body, "b")};
    EdgeNames names = {0};
    Face faces[2];
    CutOptions options = {0};
    CutFaces cut;
    if (!read_face(nodes[0], &names, &faces[0]) || !read_face(nodes[1], &names, &faces[1]) ||
        !read_pair_tolerance(request, &faces[0].surface, &faces[1].surface, &options.tolerance))
        return false;
    options.first_edge = (uint32_t)names.values.count;
    if (!faces_cut(request->ctx, faces, options, &cut)) return blame_face(request->ctx, nodes);
    for (size_t side = 0; side < 2; side++) {
        begin_list(request->reply, side == 0 ? "a" : "b");
        for (size_t i = 0; i < cut.pieces[side].count; i++)
            write_piece(request->reply, &names, &cut, &cut.pieces[side].items[i]);
        end_container(request->reply);
    }
    write_bound(request->reply, "gap", cut.gap);
    return true;
}
