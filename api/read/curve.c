#include "api/read/curve.h"

#include "api/read/basis.h"
#include "api/read/point.h"
#include "api/read/transform.h"
#include "geometry/curve/arc.h"

// Leaves `*weights` NULL if there are none.
static bool read_weighted_points(Node node, size_t low, size_t high, PointList *points,
                                 double **weights) {
    Node field = optional(node, "weights");
    if (!read_points(required(node, "points"), low, high, points)) return false;
    if (!is_given(field)) return true;
    *weights = NEW(node_context(node), double, points->count);
    return *weights && read_weights(field, points->count, *weights);
}

static bool read_bezier(Node node, Curve *curve) {
    PointList points = {0};
    double *weights = NULL;
    return read_weighted_points(node, 1, MAX_ORDER, &points, &weights) &&
           curve_bezier(node_context(node), &points, weights, curve);
}

static bool read_nurbs(Node node, Curve *curve) {
    PointList points = {0};
    double *weights = NULL;
    Basis basis;
    BasisFields fields = {optional(node, "degree"), optional(node, "knots"),
                          optional(node, "multiplicities"), optional(node, "closed")};
    return read_weighted_points(node, 2, SIZE_MAX, &points, &weights) &&
           read_basis(&fields, points.count, &basis) &&
           curve_from_points(node_context(node), &points, weights, &basis, curve);
}

static bool read_polyline(Node node, Curve *curve) {
    PointList points = {0};
    bool closed = false;
    return read_points(required(node, "points"), 1, SIZE_MAX, &points) &&
           read_bool(optional(node, "closed"), &closed) &&
           curve_polyline(node_context(node), &points, closed, curve);
}

static bool read_radii(Node node, Vec2 *radii) {
    Node pair = optional(node, "radii");
    size_t count = 0;
    if (!check_exclusive(node, "radius radii")) return false;
    if (is_given(pair))
        return read_length(pair, "radii", 2, 2, &count) &&
               read_between(element(pair, 0), 0, MAX_MAGNITUDE, &radii->x) &&
               read_between(element(pair, 1), 0, MAX_MAGNITUDE, &radii->y);
    if (!read_between(required(node, "radius"), 0, MAX_MAGNITUDE, &radii->x)) return false;
    radii->y = radii->x;
    return true;
}

// Sets the arc's axes, at unit length.
static bool read_arc_plane(Node node, Arc *arc) {
    Vec3 normal = {0, 0, 1};
    if (!read_direction(optional(node, "normal"), &normal)) return false;
    Vec3 x = vec3_perpendicular(normal);
    if (!read_direction(optional(node, "x_axis"), &x)) return false;
    x = vec3_add_scaled(x, normal, -vec3_dot(x, normal));
    if (vec3_length(x) < sqrt(ROUNDING))
        return REFUSE(optional(node, "x_axis"), "x_axis must not lie along the arc's normal");
    arc->x = vec3_unit(x);
    arc->y = vec3_cross(normal, arc->x);
    if (arc->x.z != 0 || arc->y.z != 0) arc->dimension = 3;
    return true;
}

static bool read_arc(Node node, Curve *curve) {
    Arc arc = {.end_degrees = 360};
    Vec2 radii = {0};
    Node center = required(node, "center");
    if (!read_point(center, &arc.dimension, &arc.center)) return false;
    if (arc.dimension == 1) return REFUSE(center, "an arc's center needs 2 or 3 coordinates");
    if (!read_radii(node, &radii) || !read_arc_plane(node, &arc) ||
        !read_number(optional(node, "start_degrees"), &arc.start_degrees) ||
        !read_number(optional(node, "end_degrees"), &arc.end_degrees))
        return false;
    arc.x = vec3_scale(arc.x, radii.x);
    arc.y = vec3_scale(arc.y, radii.y);
    return curve_arc(node_context(node), &arc, curve) || BLAME(node);
}

typedef struct CurveType {
    TypeName type;
    bool (*read)(Node node, Curve *curve);
} CurveType;

static const CurveType CURVE_TYPES[] = {
    {{"bezier", "points weights"}, read_bezier},
    {{"nurbs bspline", "points degree knots multiplicities weights closed"}, read_nurbs},
    {{"polyline", "points closed"}, read_polyline},
    {{"arc", "center radius radii start_degrees end_degrees normal x_axis"}, read_arc},
};

static bool read_any_curve(Node node, const char *shared_fields, Curve *curve) {
    if (is_skipped(node)) return true;
    const CurveType *type = FIND_TYPE(node, CURVE_TYPES, shared_fields);
    return type && type->read(node, curve) &&
           apply_transform(optional(node, "transform"), curve->controls, curve->basis.count,
                           &curve->dimension);
}

bool read_curve(Node node, Curve *curve) {
    return read_any_curve(node, "type transform", curve);
}

bool read_trim_curve(Node node, Curve *curve) {
    return read_any_curve(node, "type transform edge", curve);
}
