#include "api/routes/curves.h"

#include "api/export.h"
#include "api/read/curve.h"
#include "api/write/geometry.h"
#include "geometry/curve/arc_length.h"
#include "geometry/curve/area.h"
#include "geometry/curve/closest.h"
#include "geometry/curve/edit.h"
#include "geometry/curve/flatten.h"
#include "geometry/curve/intersect.h"
#include "geometry/curve/joints.h"
#include "geometry/curve/simplify.h"
#include "geometry/planar/hull.h"

// The share of the diagonal within which curves meet by default.
#define MEETING_TOLERANCE 1e-9

bool read_curve_tolerance(const Request *request, const Curve *curve, double *tolerance) {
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

bool handle_curve_tessellate(Request *request) {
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
        address_parameters(request, curve_domain(&curve), run.t, run.count);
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

static bool write_hull(const Request *request, const Curve *curve) {
    size_t count = curve->basis.count;
    if (curve->dimension != 2) {
        write_null(request->reply, "hull");
        return true;
    }
    Vec2Array hull;
    Vec2 *points = NEW(request->ctx, Vec2, count);
    for (size_t i = 0; points && i < count; i++)
        points[i] = vec3_xy(curve->controls[i].point);
    if (!points || !convex_hull(request->ctx, points, count, &hull)) return false;
    write_uvs(request->reply, "hull", hull.items, hull.count);
    return true;
}

static void write_continuity(Writer *reply, Joint joint) {
    write_number(reply, "parametric", joint.parametric);
    write_number(reply, "geometric", joint.geometric);
}

static bool write_joints(const Request *request, const Curve *curve) {
    Writer *reply = request->reply;
    Domain domain = request_domain(request, curve_domain(curve));
    Joints joints;
    if (!curve_joints(request->ctx, curve, &joints)) return false;
    begin_list(reply, "joints");
    for (size_t i = 0; i < joints.count; i++) {
        if (!context_poll(request->ctx)) return false;
        begin_object(reply, NULL);
        write_number(reply, "t", domain_outer(domain, joints.items[i].t));
        write_continuity(reply, joints.items[i]);
        end_container(reply);
    }
    end_container(reply);
    if (joints.seam.parametric < 0) {
        write_null(reply, "seam");
        return true;
    }
    begin_object(reply, "seam");
    write_continuity(reply, joints.seam);
    end_container(reply);
    return true;
}

bool handle_curve_measure(Request *request) {
    Context *ctx = request->ctx;
    Writer *reply = request->reply;
    Curve curve;
    ArcLengthTable lengths;
    Box bounds;
    double area = 0;
    if (!read_curve(required(request->body, "curve"), &curve) ||
        !arc_length_build(ctx, &curve, &lengths) || !curve_bounds(ctx, &curve, &bounds) ||
        !curve_area(ctx, &lengths.arcs, &area))
        return false;
    Interval domain = curve_domain(&curve);
    write_numbers(reply, "domain", (double[]){domain.low, domain.high}, 2);
    write_number(reply, "length", arc_length_length(&lengths));
    write_box(reply, "bounds", bounds, curve.dimension);
    write_bool(reply, "closed", arcs_are_closed(&lengths.arcs));
    write_number(reply, "area", area);
    return write_hull(request, &curve) && write_joints(request, &curve);
}

bool handle_curve_split(Request *request) {
    Curve curve;
    NumberArray cuts = {0};
    CurveParts parts;
    if (!read_curve(required(request->body, "curve"), &curve) ||
        !read_parameters(required(request->body, "t"),
                         request_domain(request, curve_domain(&curve)), &cuts) ||
        !context_allow_points(request->ctx, (double)(cuts.count * (curve.basis.degree + 1))) ||
        !curve_split(request->ctx, &curve, cuts.items, cuts.count, &parts))
        return false;
    begin_list(request->reply, "curves");
    for (size_t i = 0; i < parts.count && context_poll(request->ctx); i++)
        write_curve(request->reply, NULL, &parts.items[i]);
    end_container(request->reply);
    return context_ok(request->ctx);
}

bool handle_curve_refine(Request *request) {
    Context *ctx = request->ctx;
    Node body = request->body, inserted = optional(body, "insert_knots");
    Curve curve, raised, refined, reversed;
    NumberArray knots = {0};
    size_t added = 0;
    bool reverse = false;
    if (!read_curve(required(body, "curve"), &curve) ||
        !read_parameters(inserted, request_domain(request, curve_domain(&curve)), &knots) ||
        !read_size(optional(body, "elevate"), 0, MAX_DEGREE - curve.basis.degree, &added) ||
        !read_bool(optional(body, "reverse"), &reverse) ||
        !context_allow_points(ctx, (double)(curve.basis.count + knots.count +
                                            added * basis_piece_count(&curve.basis))) ||
        !curve_restrict(ctx, &curve, curve_domain(&curve), curve.basis.degree + added, &raised))
        return false;
    if (!curve_insert_knots(ctx, &raised, knots.items, knots.count, &refined))
        return BLAME(inserted);
    if (reverse && !curve_reverse(ctx, &refined, &reversed))
        return BLAME(optional(body, "reverse"));
    write_curve(request->reply, "curve", reverse ? &reversed : &refined);
    return true;
}

bool handle_curve_simplify(Request *request) {
    Curve curve;
    SimplifiedCurve simplified;
    double tolerance = 0;
    if (!read_curve(required(request->body, "curve"), &curve) ||
        !read_curve_tolerance(request, &curve, &tolerance) ||
        !curve_simplify(request->ctx, &curve, tolerance, &simplified))
        return false;
    write_curve(request->reply, "curve", &simplified.curve);
    write_bound(request->reply, "error_bound", simplified.error_bound);
    return true;
}

bool handle_curve_closest(Request *request) {
    Curve curve;
    PointList points = {0};
    if (!read_curve(required(request->body, "curve"), &curve) ||
        !read_points(required(request->body, "points"), 0, SIZE_MAX, &points))
        return false;
    size_t count = points.count, stride = sizeof(CurvePoint);
    CurvePoint *found = NEW(request->ctx, CurvePoint, count);
    if (!found || !curve_closest_points(request->ctx, &curve, points.points, count, found))
        return false;
    for (size_t i = 0; i < count; i++)
        address_parameters(request, curve_domain(&curve), &found[i].t, 1);
    write_flat(request->reply, "t", (Table){&found->t, count, stride, 1});
    write_rows(request->reply, "points", (Table){&found->point, count, stride, curve.dimension});
    write_flat(request->reply, "distances", (Table){&found->distance, count, stride, 1});
    return true;
}

static bool write_contacts(const Request *request, const Curve *a, const Curve *b,
                           const CurveContacts *contacts) {
    Writer *reply = request->reply;
    Domain on_a = request_domain(request, curve_domain(a));
    Domain on_b = request_domain(request, curve_domain(b));
    begin_list(reply, "intersections");
    for (size_t i = 0; i < contacts->crossing_count && context_poll(request->ctx); i++) {
        CurveCrossing crossing = contacts->crossings[i];
        begin_object(reply, NULL);
        write_number(reply, "ta", domain_outer(on_a, crossing.ta));
        write_number(reply, "tb", domain_outer(on_b, crossing.tb));
        write_point(reply, "point", crossing.point, size_max(a->dimension, b->dimension));
        end_container(reply);
    }
    end_container(reply);
    begin_list(reply, "overlaps");
    for (size_t i = 0; i < contacts->overlap_count && context_poll(request->ctx); i++) {
        CurveOverlap overlap = contacts->overlaps[i];
        address_parameters(request, on_a.range, overlap.ta, 2);
        address_parameters(request, on_b.range, overlap.tb, 2);
        begin_object(reply, NULL);
        write_numbers(reply, "ta", overlap.ta, 2);
        write_numbers(reply, "tb", overlap.tb, 2);
        end_container(reply);
    }
    end_container(reply);
    return context_ok(request->ctx);
}

bool handle_curve_intersect(Request *request) {
    Context *ctx = request->ctx;
    Node second = optional(request->body, "b");
    Curve a, b;
    Box bounds_a, bounds_b = box_empty();
    double tolerance = 0;
    CurveContacts contacts;
    return read_curve(required(request->body, "a"), &a) && read_curve(second, &b) &&
           curve_bounds(ctx, &a, &bounds_a) &&
           (!is_given(second) || curve_bounds(ctx, &b, &bounds_b)) &&
           read_tolerance(optional(request->body, "tolerance"), box_union(bounds_a, bounds_b),
                          MEETING_TOLERANCE, &tolerance) &&
           curve_intersect(ctx, &a, is_given(second) ? &b : NULL, tolerance, &contacts) &&
           write_contacts(request, &a, is_given(second) ? &b : &a, &contacts);
}
