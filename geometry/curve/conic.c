// A rational curve of degree n that meets a circle at more than 2 n points lies on it, so a circle
// is drawn through three points and tried at the rest.
#include "geometry/curve/conic.h"

// An arc whose radius is more chords than this counts as free-form: its centre would be uncertain
// by the square of this many roundings.
#define FLATTEST_ARC 1e3

// Outside these limits an elliptical arc's radii and ends no longer pin it down to rounding.
#define MIN_ARC_WEIGHT 0.25
#define MAX_ARC_WEIGHT (1 - 1e-6)
#define MIN_RADIUS_RATIO 1e-2

bool controls_are_straight(const Control *controls, size_t count, double precision) {
    for (size_t i = 1; i + 1 < count; i++)
        if (segment_distance(controls[0].point, controls[count - 1].point, controls[i].point) >
            precision)
            return false;
    return true;
}

// The farthest control from the line through the first along a unit direction, which may be zero.
static Vec3 farthest_offset(const Control *controls, size_t count, Vec3 direction) {
    Vec3 farthest = {0};
    for (size_t i = 1; i < count; i++) {
        Vec3 offset = vec3_sub(controls[i].point, controls[0].point);
        offset = vec3_add_scaled(offset, direction, -vec3_dot(offset, direction));
        if (vec3_dot(offset, offset) > vec3_dot(farthest, farthest)) farthest = offset;
    }
    return farthest;
}

bool controls_plane(const Control *controls, size_t count, double precision, Plane *plane) {
    Vec3 along = vec3_unit(farthest_offset(controls, count, (Vec3){0}));
    Vec3 normal = vec3_unit(vec3_cross(along, farthest_offset(controls, count, along)));
    *plane = plane_through(controls[0].point, normal);
    for (size_t i = 1; i < count; i++)
        if (fabs(vec3_dot(vec3_sub(controls[i].point, controls[0].point), normal)) > precision)
            return false;
    return true;
}

bool circle_through(Vec3 first, Vec3 middle, Vec3 last, Circle *circle) {
    Vec3 a = vec3_sub(first, middle), b = vec3_sub(last, middle), normal = vec3_cross(b, a);
    Vec3 sum = vec3_sub(vec3_scale(a, vec3_dot(b, b)), vec3_scale(b, vec3_dot(a, a)));
    double area = 2 * vec3_length(normal);
    if (vec3_length(sum) >= FLATTEST_ARC * vec3_distance(a, b) * area) return false;
    Vec3 axis = vec3_unit(normal), spoke = vec3_cross(sum, axis);
    spoke = (Vec3){spoke.x / area, spoke.y / area, spoke.z / area};
    *circle = (Circle){vec3_add(middle, spoke), axis, vec3_length(spoke)};
    return true;
}

static bool lies_on_circle(const Bezier *piece, double precision, const Circle *circle) {
    if (!controls_are_rational(piece->controls, piece->degree + 1)) return false;
    for (size_t i = 0; i <= 2 * piece->degree; i++) {
        Vec3 spoke =
            vec3_sub(bezier_point(piece, (double)i / (double)(2 * piece->degree)), circle->center);
        if (fabs(vec3_length(spoke) - circle->radius) > precision ||
            fabs(vec3_dot(spoke, circle->axis)) > precision)
            return false;
    }
    return true;
}

bool bezier_as_circle(const Bezier *piece, double precision, Circle *circle) {
    return circle_through(bezier_start(piece), bezier_point(piece, 0.5), bezier_end(piece),
                          circle) &&
           lies_on_circle(piece, precision, circle);
}

bool curve_as_circle(const Curve *curve, double precision, Circle *circle) {
    const Basis *basis = &curve->basis;
    Vec3 points[3]; // which stay apart on a closed curve too
    for (int i = 0; i < 3; i++)
        points[i] = curve_point(curve, interval_at(curve_domain(curve), 0.38 * i));
    bool is_circle = circle_through(points[0], points[1], points[2], circle);
    for (size_t s = basis_span_from(basis, 0); is_circle && s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        Bezier piece;
        curve_piece(curve, s, &piece);
        is_circle = lies_on_circle(&piece, precision, circle);
    }
    return is_circle;
}

void bezier_simplify(Bezier *piece) {
    size_t degree = piece->degree;
    Control start = piece->controls[0], end = piece->controls[degree];
    Bezier simple = {1, piece->range, {start, end}};
    double rounding = bezier_rounding(piece);
    if (degree > 1 && bezier_gap(piece, &simple) <= rounding) *piece = simple;
    if (piece->degree <= 2) return;

    // Raising a degree moves the first inner control along a line in homogeneous space.
    double stretch = (double)degree / 2;
    Vec4 middle = vec4_add_scaled((Vec4){.w = (1 - stretch) * start.weight},
                                  control_lift(piece->controls[1], start.point), stretch);
    if (middle.w <= 0) return;
    simple = (Bezier){2, piece->range, {start, control_project(middle, start.point), end}};
    if (bezier_gap(piece, &simple) <= stretch * rounding) *piece = simple;
}

// Conjugate radii follow from the middle weight, as in "The NURBS Book", arc 7.6. The axes are
// their singular values, in the closed form of Blinn, "Consider the lowly 2x2 matrix" (1996).
bool bezier_as_arc(const Bezier *piece, EndpointArc *arc) {
    if (piece->degree != 2) return false;
    const Control *controls = piece->controls;
    double weight = controls[1].weight / sqrt(controls[0].weight * controls[2].weight);
    if (weight < MIN_ARC_WEIGHT || weight > MAX_ARC_WEIGHT) return false;

    double squared_sine = 1 - square(weight);
    Vec2 half = vec2_scale(vec3_xy(bezier_chord(piece)), 0.5);
    Vec2 rise = vec2_sub(vec3_xy(vec3_sub(controls[1].point, controls[0].point)), half);
    Vec2 u = vec2_scale(rise, weight / squared_sine), v = vec2_scale(half, 1 / sqrt(squared_sine));
    Vec2 turning = {(u.x + v.y) / 2, (u.y - v.x) / 2},
         mirroring = {(u.x - v.y) / 2, (u.y + v.x) / 2};
    double a = vec2_length(turning), b = vec2_length(mirroring);
    *arc = (EndpointArc){vec3_xy(bezier_start(piece)),
                         vec3_xy(bezier_end(piece)),
                         {a + b, fabs(a - b)},
                         .sweep = a > b};
    if (lesser(a, b) > bezier_rounding(piece))
        arc->degrees = (atan2(mirroring.y, mirroring.x) + atan2(turning.y, turning.x)) * (90 / PI);
    else
        arc->radii.x = arc->radii.y = greater(a, b);
    return arc->radii.y > MIN_RADIUS_RATIO * arc->radii.x;
}
