// A conic is drawn through three or five of the points, and tried at the rest.
#include "geometry/curve/conic_fit.h"

#include "geometry/curve/conic.h"

// An ellipse more than this many times as long as the points reach is a parabola for all they show.
#define LONGEST_ELLIPSE 1e4

double arc_degrees_at(const Arc *arc, Vec3 point) {
    Vec3 spoke = vec3_sub(point, arc->center);
    return degrees_of((Vec2){vec3_dot(spoke, arc->x) / vec3_dot(arc->x, arc->x),
                             vec3_dot(spoke, arc->y) / vec3_dot(arc->y, arc->y)});
}

double arc_distance(const Arc *arc, Vec3 point) {
    Vec2 at = vec2_from_degrees(arc_degrees_at(arc, point));
    Vec3 spoke = vec3_add_scaled(vec3_scale(arc->x, at.x), arc->y, at.y);
    return vec3_distance(vec3_sub(point, arc->center), spoke);
}

static bool holds_all(const Arc *arc, const Vec3 *points, size_t count, double precision) {
    for (size_t i = 0; i < count; i++)
        if (!(arc_distance(arc, points[i]) <= precision)) return false;
    return true;
}

// Point `index` of `chosen` that are spread over the list, and stay apart if it closes.
static Vec3 spread_point(const Vec3 *points, size_t count, size_t index, size_t chosen) {
    return points[(2 * index + 1) * count / (2 * chosen)];
}

bool points_on_circle(const Vec3 *points, size_t count, double precision, Arc *arc) {
    Vec3 first = spread_point(points, count, 0, 3);
    Circle circle;
    if (!circle_through(first, spread_point(points, count, 1, 3), spread_point(points, count, 2, 3),
                        &circle))
        return false;
    Vec3 x = vec3_scale(vec3_perpendicular(circle.axis), circle.radius);
    *arc = (Arc){3, circle.center, x, vec3_cross(circle.axis, x)};
    return holds_all(arc, points, count, precision);
}

// The conics through (-1, 0), (1, 0) and (0, 1) are x^2 - 1 + b x y + c y^2 + (1 - c) y = 0, and
// two more points settle b and c. Taking three of the points as those keeps a short arc well
// scaled.
static bool conjugate_radii(const Vec3 *points, size_t count, Arc *arc) {
    Vec3 first = spread_point(points, count, 0, 5), last = spread_point(points, count, 4, 5);
    Vec3 origin = vec3_lerp(first, last, 0.5), x = vec3_sub(last, origin);
    Vec3 y = vec3_sub(spread_point(points, count, 2, 5), origin), normal = vec3_cross(x, y);
    if (vec3_length(normal) == 0) return false;
    LocalFrame frame = frame_of((Affine){x, y, vec3_unit(normal), origin});
    Vec2 rows[2];
    double sides[2];
    for (size_t i = 0; i < 2; i++) {
        Vec3 at = frame_local(&frame, spread_point(points, count, 2 * i + 1, 5));
        rows[i] = (Vec2){at.x * at.y, at.y * (at.y - 1)};
        sides[i] = 1 - square(at.x) - at.y;
    }
    double determinant = vec2_cross(rows[0], rows[1]);
    if (determinant == 0) return false;
    double b = (sides[0] * rows[1].y - sides[1] * rows[0].y) / determinant;
    double c = (rows[0].x * sides[1] - rows[1].x * sides[0]) / determinant;
    // Completing squares gives (x + b y / 2)^2 + k (y - height)^2 = radius^2.
    double k = c - square(b) / 4;
    if (!(k * LONGEST_ELLIPSE > 1)) return false;
    double height = (c - 1) / (2 * k), radius = sqrt(1 + k * square(height));
    Vec3 up = vec3_add_scaled(y, x, -b / 2);
    *arc = (Arc){3, vec3_add_scaled(origin, up, height), vec3_scale(x, -radius),
                 vec3_scale(up, radius / sqrt(k))};
    return true;
}

bool points_on_ellipse(const Vec3 *points, size_t count, double precision, Arc *arc) {
    if (!conjugate_radii(points, count, arc)) return false;
    Vec3 x = arc->x, y = arc->y;
    double angle = atan2(2 * vec3_dot(x, y), vec3_dot(x, x) - vec3_dot(y, y)) / 2;
    arc->x = vec3_add_scaled(vec3_scale(x, cos(angle)), y, sin(angle));
    arc->y = vec3_add_scaled(vec3_scale(y, cos(angle)), x, -sin(angle));
    return holds_all(arc, points, count, precision);
}
