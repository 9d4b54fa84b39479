// After ISO 10303-42, 4.4. A turned surface has its x axis on its spline's seam, so that a reader
// finds the seam's edge where its own angles start.
#include "api/formats/step/write_geometry.h"

// Where a surface is probed, as shares of its domain: on no plane of symmetry.
#define PROBE_SHARE 0.43
#define OTHER_PROBE_SHARE 0.19

uint32_t record_point(Records *records, Vec3 point) {
    return record(records, "CARTESIAN_POINT('',%v)", point);
}

static uint32_t record_direction(Records *records, Vec3 direction) {
    return record(records, "DIRECTION('',%v)", vec3_unit(direction));
}

uint32_t record_placement(Records *records, Vec3 origin, Vec3 z, Vec3 x) {
    uint32_t location = record_point(records, origin), axis = record_direction(records, z),
             reference = record_direction(records, x);
    return record(records, "AXIS2_PLACEMENT_3D('',%r,%r,%r)", location, axis, reference);
}

// Splines

// A list of rows of these, or a lone row if `rows` is 0.
typedef struct Net {
    const Control *controls;
    size_t rows, columns;
} Net;

static size_t net_size(Net net) {
    return size_max(net.rows, 1) * net.columns;
}

// Gives the first number of those that follow each other.
static uint32_t record_controls(Records *records, Net net) {
    uint32_t first = records->count + 1;
    for (size_t i = 0; i < net_size(net) && context_poll(records->output->ctx); i++)
        record_point(records, net.controls[i].point);
    return first;
}

// The numbers of its points, or if `first` is 0 its weights.
static void add_net(Records *records, Net net, uint32_t first) {
    record_add(records, net.rows ? "((" : "(");
    for (size_t i = 0; i < net_size(net); i++) {
        if (i > 0) record_add(records, i % net.columns == 0 ? "),\n(" : i % 4 ? "," : ",\n");
        if (first)
            record_add(records, "%r", first + (uint32_t)i);
        else
            record_add(records, "%f", net.controls[i].weight);
    }
    record_add(records, net.rows ? "))" : ")");
}

static void add_knots(Records *records, const Basis *basis, bool as_multiplicities) {
    for (size_t i = 0, end = 0; i < basis_knot_count(basis); i = end) {
        while (end < basis_knot_count(basis) && basis->knots[end] == basis->knots[i])
            end++;
        record_add(records, i == 0 ? "(" : i % 4 ? "," : ",\n");
        if (as_multiplicities)
            record_add(records, "%z", end - i);
        else
            record_add(records, "%f", basis->knots[i]);
    }
    record_add(records, "),");
}

// A curve has one basis, and a surface two. A rational spline is a complex instance.
static uint32_t record_spline(Records *records, Net net, const Basis *bases) {
    const char *kind = net.rows ? "SURFACE" : "CURVE";
    size_t dimension = net.rows ? 2 : 1;
    bool is_rational = controls_are_rational(net.controls, net_size(net));
    uint32_t first = record_controls(records, net), number = record_open(records);
    record_add(records, is_rational ? "(BOUNDED_%s()B_SPLINE_%s(" : "B_SPLINE_%s_WITH_KNOTS('',",
               kind, kind);
    for (size_t i = 0; i < dimension; i++)
        record_add(records, "%z,", bases[i].degree);
    add_net(records, net, first);
    record_add(records, ",.UNSPECIFIED.,%s,.U.", net.rows ? ".U.,.U." : ".U.");
    record_add(records, is_rational ? ")\nB_SPLINE_%s_WITH_KNOTS(" : ",\n", kind);
    for (size_t i = 0; i < 2 * dimension; i++)
        add_knots(records, &bases[i % dimension], i < dimension);
    record_add(records, ".UNSPECIFIED.)");
    if (is_rational) {
        record_add(records, "\n%sGEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_%s(",
                   net.rows ? "" : "CURVE()", kind);
        add_net(records, net, 0);
        record_add(records, ")REPRESENTATION_ITEM('')%s)", net.rows ? "SURFACE()" : "");
    }
    record_close(records);
    return number;
}

uint32_t record_curve(Records *records, const EdgeShape *shape) {
    const Curve *curve = &shape->curve;
    const Arc *arc = &shape->arc;
    if (shape->kind == EDGE_SPLINE)
        return record_spline(records, (Net){curve->controls, 0, curve->basis.count}, &curve->basis);
    if (shape->kind == EDGE_LINE) {
        Vec3 start = curve->controls[0].point;
        uint32_t point = record_point(records, start);
        uint32_t direction = record_direction(records, vec3_sub(curve->controls[1].point, start));
        return record(records, "LINE('',%r,%r)", point,
                      record(records, "VECTOR('',%r,1.)", direction));
    }
    // A circle starts where its edge does, so that no reader need go round past its zero.
    Vec2 start = vec2_from_degrees(shape->kind == EDGE_CIRCLE ? arc->start_degrees : 0);
    uint32_t placement =
        record_placement(records, arc->center, vec3_cross(arc->x, arc->y),
                         vec3_add_scaled(vec3_scale(arc->x, start.x), arc->y, start.y));
    return record(records, shape->kind == EDGE_CIRCLE ? "CIRCLE('',%r,%f)" : "ELLIPSE('',%r,%f,%f)",
                  placement, vec3_length(arc->x), vec3_length(arc->y));
}

// Analytic surfaces

static Vec2 domain_at(const Surface *surface, Vec2 shares) {
    return (Vec2){interval_at(basis_domain(&surface->u), shares.x),
                  interval_at(basis_domain(&surface->v), shares.y)};
}

// From the axis toward the side of the domain at which the turn starts.
static Vec3 toward_seam(const Surface *surface) {
    const LocalFrame *frame = surface->analytic->frame;
    Vec3 local[4];
    for (size_t i = 0; i < 4; i++) {
        Vec2 shares =
            uv_on_isocurve((Direction)(i / 2), i % 2 ? OTHER_PROBE_SHARE : 0, PROBE_SHARE);
        local[i] = frame_local(frame, surface_point(surface, domain_at(surface, shares)));
    }
    bool turns_in_u = fabs(local[0].z - local[1].z) < fabs(local[2].z - local[3].z);
    return affine_vector(&frame->to_world,
                         vec3_from_xy(vec2_direction(vec3_xy(local[turns_in_u ? 0 : 2]))));
}

// `point` is on the face.
static uint32_t record_turned(Records *records, const Surface *surface, Vec3 point) {
    const AnalyticSurface *analytic = surface->analytic;
    const Affine *frame = &analytic->frame->to_world;
    bool is_straight = analytic_is_straight(analytic);
    double height = is_straight ? frame_local(analytic->frame, point).z : analytic->circle.center.y;
    Vec2 normal = analytic->line.normal;
    bool narrows = analytic->kind == SURFACE_CONE && normal.y > 0;
    uint32_t placement =
        record_placement(records, vec3_add_scaled(frame->origin, frame->z, height),
                         vec3_scale(frame->z, narrows ? -1 : 1), toward_seam(surface));
    if (is_straight)
        return record(records,
                      analytic->kind == SURFACE_CONE ? "CONICAL_SURFACE('',%r,%f,%f)"
                                                     : "CYLINDRICAL_SURFACE('',%r,%f)",
                      placement, (analytic->line.offset - normal.y * height) / normal.x,
                      atan2(fabs(normal.y), normal.x));
    double major = analytic->circle.center.x, minor = analytic->circle.radius;
    if (analytic->kind == SURFACE_SPHERE)
        return record(records, "SPHERICAL_SURFACE('',%r,%f)", placement, minor);
    return record(records,
                  major < minor - precision_at(minor)
                      ? "DEGENERATE_TOROIDAL_SURFACE('',%r,%f,%f,.T.)"
                      : "TOROIDAL_SURFACE('',%r,%f,%f)",
                  placement, major, minor);
}

// Readers disagree on the inner part of a torus that crosses its axis, so that stays a spline.
static bool is_elementary(const AnalyticSurface *analytic) {
    return analytic && !(analytic->kind == SURFACE_TORUS && analytic->circle.center.x < 0);
}

uint32_t record_surface(Records *records, const SmoothFace *smooth, bool *has_same_normal) {
    const Surface *surface = &smooth->surface;
    *has_same_normal = true;
    if (!is_elementary(surface->analytic)) {
        SCRATCH(scratch, records->output->ctx);
        Surface clamped;
        if (!surface_restrict(&scratch, surface, basis_domain(&surface->u),
                              basis_domain(&surface->v), &clamped))
            return 0;
        return record_spline(records, (Net){clamped.controls, clamped.u.count, clamped.v.count},
                             (Basis[]){clamped.u, clamped.v});
    }
    Vec2 uv = domain_at(surface, (Vec2){PROBE_SHARE, PROBE_SHARE});
    SurfaceJet jet = surface_jet(surface, uv, 1);
    Projection foot = analytic_project(surface->analytic, jet.point);
    *has_same_normal = vec3_dot(foot.normal, surface_normal(surface, uv, &jet)) > 0;
    if (!surface_is_planar(surface)) return record_turned(records, surface, foot.point);
    return record(
        records, "PLANE('',%r)",
        record_placement(records, foot.point, foot.normal, vec3_perpendicular(foot.normal)));
}
