#include "api/read/surface.h"

#include "api/read/basis.h"
#include "api/read/curve.h"
#include "api/read/point.h"
#include "api/read/sweep.h"
#include "api/read/transform.h"
#include "geometry/curve/knots.h"
#include "geometry/surface/align.h"
#include "geometry/surface/closure.h"
#include "geometry/surface/coons.h"
#include "geometry/surface/extrude_revolve.h"
#include "geometry/surface/loft.h"
#include "geometry/surface/network.h"
#include "geometry/surface/recognize.h"
#include "geometry/surface/triangle.h"

// The default tolerance of a swept surface, as a share of its diagonal: what CAD systems work to.
#define SWEEP_TOLERANCE 1e-6

typedef struct Net {
    size_t rows, columns;
    Control *controls;
} Net;

static bool check_net_dimension(Node net, size_t dimension) {
    return dimension > 1 ||
           REFUSE(element(element(net, 0), 0),
                  "a net is a list of rows of points, each with 2 or 3 coordinates");
}

static bool read_net_points(Node node, size_t most, Net *net) {
    if (!read_length(node, "rows of points", 2, most, &net->rows) ||
        !read_length(element(node, 0), "points", 2, most, &net->columns))
        return false;
    net->controls = NEW(node_context(node), Control, net->rows * net->columns);
    if (!net->controls) return false;
    PointList row = {0};
    for (size_t i = 0; i < net->rows; i++) {
        if (!read_points(element(node, i), net->columns, net->columns, &row)) return false;
        for (size_t j = 0; j < net->columns; j++)
            net->controls[i * net->columns + j] = (Control){row.points[j], 1};
    }
    return check_net_dimension(node, row.dimension);
}

static bool read_net_weights(Node node, Net *net) {
    size_t rows = 0;
    double *weights = NEW(node_context(node), double, net->columns);
    if (!weights || !read_length(node, "rows of weights", net->rows, net->rows, &rows))
        return false;
    for (size_t i = 0; i < rows; i++) {
        if (!read_weights(element(node, i), net->columns, weights)) return false;
        for (size_t j = 0; j < net->columns; j++)
            net->controls[i * net->columns + j].weight = weights[j];
    }
    return true;
}

static bool read_net(Node node, size_t most, Net *net) {
    return read_net_points(required(node, "points"), most, net) &&
           read_net_weights(optional(node, "weights"), net);
}

static bool read_bezier(Node node, Surface *surface) {
    Context *ctx = node_context(node);
    Net net = {0};
    if (!read_net(node, MAX_ORDER, &net)) return false;
    surface->controls = net.controls;
    KnotSpec u = {.degree = net.rows - 1, .point_count = net.rows};
    KnotSpec v = {.degree = net.columns - 1, .point_count = net.columns};
    return basis_from_knots(ctx, &u, &surface->u) && basis_from_knots(ctx, &v, &surface->v);
}

// The lines of a net along one parameter.
typedef struct NetLines {
    const Control *controls;
    size_t length, stride; // along each line
    size_t count, step;    // from line to line
} NetLines;

static bool lines_wrap(const void *data, size_t repeats) {
    const NetLines *lines = data;
    double near = repeat_distance(controls_box(lines->controls, lines->length * lines->count));
    size_t period = (lines->length - repeats) * lines->stride;
    for (size_t k = 0; k < repeats * lines->count; k++) {
        const Control *first =
            lines->controls + k / repeats * lines->step + k % repeats * lines->stride;
        if (vec3_distance(first->point, first[period].point) > near) return false;
    }
    return true;
}

static bool read_net_basis(const BasisFields *fields, NetLines lines, Basis *basis,
                           bool *must_close) {
    return read_basis(fields, (BasisPoints){lines.length, &lines, lines_wrap}, basis, must_close);
}

static bool read_nurbs(Node node, Surface *surface) {
    Net net = {0};
    BasisFields u = {optional(node, "degree_u"), optional(node, "knots_u"),
                     optional(node, "multiplicities_u"), optional(node, "closed_u")};
    BasisFields v = {optional(node, "degree_v"), optional(node, "knots_v"),
                     optional(node, "multiplicities_v"), optional(node, "closed_v")};
    bool close_u = false, close_v = false;
    if (!read_net(node, SIZE_MAX, &net) ||
        !read_net_basis(&u, (NetLines){net.controls, net.rows, net.columns, net.columns, 1},
                        &surface->u, &close_u) ||
        !read_net_basis(&v, (NetLines){net.controls, net.columns, 1, net.rows, net.columns},
                        &surface->v, &close_v))
        return false;

    // A closed direction wraps round to its first rows or columns.
    surface->controls = NEW(node_context(node), Control, surface_control_count(surface));
    if (!surface->controls) return false;
    for (size_t i = 0; i < surface->u.count; i++)
        for (size_t j = 0; j < surface->v.count; j++)
            surface->controls[i * surface->v.count + j] =
                net.controls[i % net.rows * net.columns + j % net.columns];
    Context *ctx = node_context(node);
    return (!close_u || surface_close(ctx, surface, DIRECTION_U) || BLAME(u.closed)) &&
           (!close_v || surface_close(ctx, surface, DIRECTION_V) || BLAME(v.closed));
}

static bool read_corners(Node node, Vec3 corners[2][2]) {
    Net net = {0};
    if (is_skipped(node)) return true;
    if (!read_net_points(node, 2, &net)) return false;
    for (size_t k = 0; k < 4; k++)
        corners[k / 2][k % 2] = net.controls[k].point;
    return true;
}

static bool read_hermite(Node node, Surface *surface) {
    HermiteCorners corners = {0};
    return read_corners(required(node, "points"), corners.points) &&
           read_corners(required(node, "du"), corners.du) &&
           read_corners(required(node, "dv"), corners.dv) &&
           read_corners(optional(node, "twists"), corners.twists) &&
           surface_hermite(node_context(node), &corners, surface);
}

static bool read_triangle(Node node, Surface *surface) {
    Node points = required(node, "points"), weights = optional(node, "weights");
    size_t rows = 0, dimension = 3;
    if (!read_length(points, "rows of points", 2, MAX_ORDER, &rows) ||
        !read_length(weights, "rows of weights", rows, rows, &rows))
        return false;
    size_t degree = rows - 1, count = triangle_control_count(degree);
    Control *net = NEW(node_context(node), Control, count);
    if (!net) return false;
    PointList row = {0};
    for (size_t i = 0; i < rows; i++) {
        double row_weights[MAX_ORDER];
        if (!read_points(element(points, i), rows - i, rows - i, &row) ||
            (is_given(weights) && !read_weights(element(weights, i), rows - i, row_weights)))
            return false;
        for (size_t j = 0; j < rows - i; j++)
            net[triangle_index(degree, i, j)] =
                (Control){row.points[j], is_given(weights) ? row_weights[j] : 1};
    }
    return check_net_dimension(points, row.dimension) &&
           apply_transform(optional(node, "transform"), net, count, &dimension) &&
           surface_triangle(node_context(node), net, degree, surface);
}

static bool read_space_curve(Node node, Curve *curve) {
    return read_curve(node, curve) &&
           (curve->dimension > 1 ||
            REFUSE(node, "a surface needs curves in 2D or 3D, but this one is 1D"));
}

static bool read_sides(Node node, Curve *sides) {
    for (size_t side = 0; side < SIDE_COUNT; side++)
        if (!read_space_curve(required(node, COONS_SIDE_NAMES[side]), &sides[side])) return false;
    return true;
}

static bool read_coons(Node node, Surface *surface) {
    Node cross = optional(node, "cross");
    size_t blend = COONS_LINEAR;
    Coons coons = {0};
    if (!read_sides(node, coons.sides) ||
        !read_choice(optional(node, "blend"), "linear hermite", &blend))
        return false;
    if (is_given(cross) &&
        !(check_fields(cross, "bottom top left right", "") && read_sides(cross, coons.cross)))
        return false;
    coons.blend = is_given(cross) ? COONS_BICUBIC : (CoonsBlend)blend;
    return surface_coons(node_context(node), &coons, surface) || BLAME(node);
}

static bool read_space_curves(Node node, CurveList *curves) {
    if (!read_length(node, "curves", 2, SIZE_MAX, &curves->count)) return false;
    curves->items = NEW(node_context(node), Curve, curves->count);
    for (size_t i = 0; curves->items && i < curves->count; i++)
        if (!read_space_curve(element(node, i), &curves->items[i])) return false;
    return curves->items != NULL;
}

bool read_loft_curves(Node object, const char *name, CurveList *curves, LoftOptions *options) {
    Node degree = optional(object, "degree");
    *options = (LoftOptions){.degree = 3};
    if (!read_space_curves(required(object, name), curves) ||
        !read_size(degree, 1, MAX_DEGREE, &options->degree) ||
        !read_bool(optional(object, "closed"), &options->closed))
        return false;
    if (is_given(degree) && !options->closed && options->degree >= curves->count)
        return REFUSE(degree, "degree %zu needs at least %zu curves, but there are %zu",
                      options->degree, options->degree + 1, curves->count);
    return true;
}

static bool read_loft(Node node, Surface *surface) {
    Context *ctx = node_context(node);
    CurveList curves = {0};
    LoftOptions options;
    bool align = false;
    if (!read_loft_curves(node, "curves", &curves, &options) ||
        !read_bool(optional(node, "align"), &align))
        return false;
    return ((!align || sections_align(ctx, curves.items, curves.count)) &&
            surface_loft(ctx, curves.items, curves.count, options, surface)) ||
           BLAME(required(node, "curves"));
}

static bool read_network(Node node, Surface *surface) {
    CurveList families[2] = {0};
    return read_space_curves(required(node, "u_curves"), &families[0]) &&
           read_space_curves(required(node, "v_curves"), &families[1]) &&
           (surface_network(node_context(node), families, surface) || BLAME(node));
}

static bool read_extrude(Node node, Surface *surface) {
    Node field = required(node, "direction");
    Curve curve;
    Vec3 unit, direction;
    return read_space_curve(required(node, "curve"), &curve) && read_direction(field, &unit) &&
           read_vec3(field, &direction) &&
           (surface_extrude(node_context(node), &curve, direction, surface) || BLAME(node));
}

static bool read_revolve(Node node, Surface *surface) {
    Node degrees = optional(node, "degrees");
    Curve curve;
    Revolution revolution = {.axis = {0, 0, 1}, .degrees = 360};
    if (!read_space_curve(required(node, "curve"), &curve) ||
        !read_direction(optional(node, "axis"), &revolution.axis) ||
        !read_vec3(optional(node, "origin"), &revolution.origin) ||
        !read_between(degrees, -360, 360, &revolution.degrees))
        return false;
    if (revolution.degrees == 0) return REFUSE(degrees, "a turn of 0 degrees sweeps no surface");
    return surface_revolve(node_context(node), &curve, &revolution, surface) || BLAME(node);
}

static bool read_swept_curve(Node node, Surface *surface) {
    Node field = required(node, "curve");
    Curve curve;
    Sweep sweep;
    double tolerance = 0;
    if (!read_curve(field, &curve)) return false;
    if (curve.dimension != 2)
        return REFUSE(field, "a sweep carries a 2D curve, but this one is %zuD", curve.dimension);
    return read_sweep(node, &sweep) &&
           read_tolerance(optional(node, "tolerance"),
                          sweep_rough_box(&sweep, curve_control_box(&curve)), SWEEP_TOLERANCE,
                          &tolerance) &&
           (surface_sweep(node_context(node), &curve, &sweep, tolerance, surface) ||
            BLAME(required(node, "path")));
}

typedef struct SurfaceType {
    TypeName type;
    bool (*read)(Node node, Surface *surface);
} SurfaceType;

static const SurfaceType SURFACE_TYPES[] = {
    {{"bezier", "points weights"}, read_bezier},
    {{"nurbs bspline", "points weights degree_u degree_v knots_u knots_v multiplicities_u "
                       "multiplicities_v closed_u closed_v"},
     read_nurbs},
    {{"hermite", "points du dv twists"}, read_hermite},
    {{"triangle", "points weights"}, read_triangle},
    {{"coons", "bottom top left right blend cross"}, read_coons},
    {{"network", "u_curves v_curves"}, read_network},
    {{"loft", "curves degree closed align"}, read_loft},
    {{"extrude", "curve direction"}, read_extrude},
    {{"revolve", "curve axis origin degrees"}, read_revolve},
    {{"sweep", "curve path up twist_degrees scale tolerance"}, read_swept_curve},
};

bool read_surface(Node node, Surface *surface) {
    size_t dimension = 3;
    const SurfaceType *type = FIND_TYPE(node, SURFACE_TYPES, "type transform");
    *surface = (Surface){0};
    if (!type || !type->read(node, surface)) return false;
    // A triangle's own net was transformed before it was lowered.
    return (surface->triangular || apply_transform(optional(node, "transform"), surface->controls,
                                                   surface_control_count(surface), &dimension)) &&
           surface_recognize(node_context(node), surface);
}

bool read_point_grid(Node node, GridSize *size, Vec3 **points) {
    Net net = {0};
    if (!read_net_points(node, SIZE_MAX, &net)) return false;
    *size = (GridSize){net.rows, net.columns};
    *points = NEW(node_context(node), Vec3, net.rows * net.columns);
    for (size_t k = 0; *points && k < net.rows * net.columns; k++)
        (*points)[k] = net.controls[k].point;
    return *points != NULL;
}

bool read_grid_size(Node node, size_t least, GridSize *size) {
    size_t count = 0;
    return is_skipped(node) || (read_length(node, "counts, for u and for v,", 2, 2, &count) &&
                                read_size(element(node, 0), least, SIZE_MAX, &size->u) &&
                                read_size(element(node, 1), least, SIZE_MAX, &size->v));
}

static bool read_uv(Node node, const Surface *surface, bool normalized, Vec2 *uv) {
    size_t count = 0;
    bool named = json_is_object(node.json);
    if (named ? !check_fields(node, "x y", "") : !read_length(node, "parameters", 2, 2, &count))
        return false;
    Domain u = {basis_domain(&surface->u), normalized}, v = {basis_domain(&surface->v), normalized};
    if (!read_parameter(named ? required(node, "x") : element(node, 0), u, &uv->x) ||
        !read_parameter(named ? required(node, "y") : element(node, 1), v, &uv->y))
        return false;
    return !surface->triangular || uv->x + uv->y <= 1 + MODEL_PRECISION ||
           REFUSE(node, "(%.15g, %.15g) is outside a triangle's domain, u + v <= 1", uv->x, uv->y);
}

bool read_uvs(Node node, const Surface *surface, bool normalized, Vec2Array *uvs) {
    size_t count = 1;
    bool is_single = json_is_number(json_array_get(node.json, 0));
    if (!is_single && !read_length(node, "[u, v] pairs", 0, SIZE_MAX, &count)) return false;
    *uvs = (Vec2Array){NEW(node_context(node), Vec2, count), count, count};
    if (!uvs->items) return false;
    for (size_t i = 0; i < count; i++)
        if (!read_uv(is_single ? node : element(node, i), surface, normalized, &uvs->items[i]))
            return false;
    return true;
}
