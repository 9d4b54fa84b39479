#include "api/read/curve.h"

#include "api/read/basis.h"
#include "api/read/curve_through.h"
#include "api/read/point.h"
#include "api/read/transform.h"
#include "geometry/curve/arc.h"
#include "geometry/curve/closure.h"
#include "geometry/curve/polynomial.h"
#include "geometry/curve/svg.h"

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

static bool points_wrap(const void *data, size_t repeats) {
    const PointList *list = data;
    double near = repeat_distance(points_box(list));
    for (size_t i = 0; i < repeats; i++)
        if (vec3_distance(list->points[i], list->points[list->count - repeats + i]) > near)
            return false;
    return true;
}

static bool read_nurbs(Node node, Curve *curve) {
    PointList points = {0};
    double *weights = NULL;
    Basis basis;
    BasisFields fields = {optional(node, "degree"), optional(node, "knots"),
                          optional(node, "multiplicities"), optional(node, "closed")};
    Context *ctx = node_context(node);
    bool must_close = false;
    return read_weighted_points(node, 2, SIZE_MAX, &points, &weights) &&
           read_basis(&fields, (BasisPoints){points.count, &points, points_wrap}, &basis,
                      &must_close) &&
           curve_from_points(ctx, &points, weights, &basis, curve) &&
           (!must_close || curve_close(ctx, curve) || BLAME(node));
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
    if (vec3_length(x) < sqrt(MODEL_PRECISION))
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

static bool read_polynomial(Node node, Curve *curve) {
    PointList coefficients = {0};
    NumberArray domain = {(double[]){0, 1}, 2};
    return read_points(required(node, "coefficients"), 1, MAX_ORDER, &coefficients) &&
           read_rising(optional(node, "domain"), 2, 2, &domain) &&
           (curve_polynomial(node_context(node), &coefficients,
                             (Interval){domain.items[0], domain.items[1]}, curve) ||
            BLAME(node));
}

static bool read_svg(Node node, Curve *curve) {
    Node field = required(node, "d");
    const char *path = NULL;
    return read_string(field, &path) &&
           (curve_from_svg(node_context(node), path, curve) || BLAME(field));
}

typedef struct CurveType {
    TypeName type;
    bool (*read)(Node node, Curve *curve); // NULL for a composite
} CurveType;

static const CurveType CURVE_TYPES[] = {
    {{"bezier", "points weights"}, read_bezier},
    {{"nurbs bspline", "points degree knots multiplicities weights closed"}, read_nurbs},
    {{"hermite", "points tangents parameters"}, read_hermite},
    {{"catmull_rom", "points alpha closed ends"}, read_catmull_rom},
    {{"cardinal", "points tension closed ends"}, read_cardinal},
    {{"natural", "points parameters closed end_tangents"}, read_natural},
    {{"lagrange", "points parameters"}, read_lagrange},
    {{"polynomial", "coefficients domain"}, read_polynomial},
    {{"polyline", "points closed"}, read_polyline},
    {{"arc", "center radius radii start_degrees end_degrees normal x_axis"}, read_arc},
    {{"svg", "d"}, read_svg},
    {{"composite", "curves"}},
};

#define SHARED_FIELDS "type transform"

static bool read_simple_curve(Node node, const CurveType *type, Curve *curve) {
    return type->read(node, curve) && apply_transform(optional(node, "transform"), curve->controls,
                                                      curve->basis.count, &curve->dimension);
}

// The simple curves within a composite. However deep they nest, each is moved and joined just once.
typedef struct Leaves {
    ARRAY(Curve) curves;
    NumberArray starts; // of their ranges of the whole's parameter
} Leaves;

// Where a part of a composite belongs in the whole.
typedef struct Placement {
    Interval range;
    Affine map;
} Placement;

static bool add_leaf(Node node, const CurveType *type, const Placement *placement, Leaves *leaves,
                     size_t *dimension) {
    Context *ctx = node_context(node);
    Curve curve;
    if (!read_simple_curve(node, type, &curve)) return false;
    controls_transform(curve.controls, curve.basis.count, &placement->map);
    *dimension = size_max(*dimension, curve.dimension);
    return (curve_check_magnitude(ctx, &curve) || BLAME(node)) &&
           ARRAY_PUSH(ctx, &leaves->curves, curve) &&
           ARRAY_PUSH(ctx, &leaves->starts, placement->range.low);
}

// Raises `*dimension` to the composite's own.
static bool gather_leaves(Node node, const Placement *whole, Leaves *leaves, size_t *dimension) {
    Node list = required(node, "curves"), transform = optional(node, "transform");
    Placement placement = {.map = affine_identity()};
    size_t count = 0, own_dimension = 1;
    if (!read_length(list, "curves", 1, SIZE_MAX, &count) ||
        !read_transform(transform, &placement.map))
        return false;
    placement.map = affine_then(&placement.map, &whole->map);

    double step = interval_width(whole->range) / (double)count;
    if (step < greater(MODEL_PRECISION * whole->range.high, 1 / MAX_MAGNITUDE))
        return REFUSE(list, "composites nest so deeply here that these curves have no room left in "
                            "the parameter; list them in one composite");
    placement.range.high = whole->range.low;
    for (size_t i = 0; i < count; i++) {
        Node part = element(list, i);
        double end = i + 1 < count ? whole->range.low + (double)(i + 1) * step : whole->range.high;
        placement.range = (Interval){placement.range.high, end};
        const CurveType *type = FIND_TYPE(part, CURVE_TYPES, SHARED_FIELDS);
        if (!type || !(type->read ? add_leaf(part, type, &placement, leaves, &own_dimension)
                                  : gather_leaves(part, &placement, leaves, &own_dimension)))
            return false;
    }
    if (!apply_transform(transform, NULL, 0, &own_dimension)) return false;
    *dimension = size_max(*dimension, own_dimension);
    return true;
}

static bool read_composite(Node node, Curve *curve) {
    Context *ctx = node_context(node);
    Placement whole = {{0, (double)json_array_size(required(node, "curves").json)},
                       affine_identity()};
    Leaves leaves = {0};
    size_t dimension = 1;
    if (!gather_leaves(node, &whole, &leaves, &dimension) ||
        !ARRAY_PUSH(ctx, &leaves.starts, whole.range.high))
        return false;
    if (!curve_join_at(ctx, leaves.curves.items, leaves.starts.items, leaves.curves.count, curve))
        return BLAME(node);
    curve->dimension = dimension;
    return true;
}

static bool read_any_curve(Node node, const char *shared_fields, Curve *curve) {
    if (is_skipped(node)) return true;
    const CurveType *type = FIND_TYPE(node, CURVE_TYPES, shared_fields);
    return type &&
           (type->read ? read_simple_curve(node, type, curve) : read_composite(node, curve));
}

bool read_curve(Node node, Curve *curve) {
    return read_any_curve(node, SHARED_FIELDS, curve);
}

bool read_trim_curve(Node node, Curve *curve) {
    return read_any_curve(node, SHARED_FIELDS " edge", curve);
}
