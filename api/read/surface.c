#include "api/read/surface.h"

#include "api/read/basis.h"
#include "api/read/point.h"
#include "api/read/transform.h"
#include "geometry/curve/knots.h"

typedef struct Net {
    size_t rows, columns;
    Control *controls;
} Net;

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
    return row.dimension > 1 ||
           REFUSE(element(element(node, 0), 0),
                  "a net is a list of rows of points, each with 2 or 3 coordinates");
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

static bool read_nurbs(Node node, Surface *surface) {
    Net net = {0};
    BasisFields u = {optional(node, "degree_u"), optional(node, "knots_u"),
                     optional(node, "multiplicities_u"), optional(node, "closed_u")};
    BasisFields v = {optional(node, "degree_v"), optional(node, "knots_v"),
                     optional(node, "multiplicities_v"), optional(node, "closed_v")};
    if (!read_net(node, SIZE_MAX, &net) || !read_basis(&u, net.rows, &surface->u) ||
        !read_basis(&v, net.columns, &surface->v))
        return false;

    // A closed direction wraps round to its first rows or columns.
    surface->controls = NEW(node_context(node), Control, surface_control_count(surface));
    if (!surface->controls) return false;
    for (size_t i = 0; i < surface->u.count; i++)
        for (size_t j = 0; j < surface->v.count; j++)
            surface->controls[i * surface->v.count + j] =
                net.controls[i % net.rows * net.columns + j % net.columns];
    return true;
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
};

bool read_surface(Node node, Surface *surface) {
    size_t dimension = 3;
    const SurfaceType *type = FIND_TYPE(node, SURFACE_TYPES, "type transform");
    *surface = (Surface){0};
    return type && type->read(node, surface) &&
           apply_transform(optional(node, "transform"), surface->controls,
                           surface_control_count(surface), &dimension);
}
