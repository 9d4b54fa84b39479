// Integrates the area of the slices along the axis.
#include "geometry/solid/query/ring.h"

// The error of a closed form, as a share of the largest quantity in it.
#define FORMULA_ERROR (32 * DBL_EPSILON)

// Half of the tube's width, at a height above its middle.
static double tube_width(const HalfSpace *torus, double height) {
    return sqrt(greater(
        (torus->surface.circle.radius - height) * (torus->surface.circle.radius + height), 0));
}

// How far the slices within `heights` reach along a unit direction of the profile's plane.
static double reach_along(const HalfSpace *half_space, Interval heights, Vec2 direction) {
    if (half_space->surface.kind == SURFACE_CONE)
        return greater(
            vec2_dot(direction, (Vec2){cone_radius(half_space, heights.low), heights.low}),
            vec2_dot(direction, (Vec2){cone_radius(half_space, heights.high), heights.high}));
    Vec2 center = half_space->surface.circle.center;
    double z = interval_clamp(heights, center.y + half_space->surface.circle.radius * direction.y);
    return vec2_dot(direction, (Vec2){center.x + tube_width(half_space, z - center.y), z});
}

static bool holds_slices(const HalfSpace *half_space, const Polytope *local, Interval heights) {
    const Affine *to_world = &half_space->surface.frame->to_world;
    double tolerance = half_space->rounding / vec3_length(to_world->x);
    double outward = copysign(1, affine_determinant(to_world));
    PolytopeFaces faces;
    polytope_faces(local, &faces);
    for (size_t face = 0; face < faces.count; face++) {
        Vec3 points[3 * MAX_CORNERS];
        size_t count = polytope_face(local, &faces, face, points);
        Vec3 normal = vec3_scale(vec3_unit(polygon_area_vector(points, count)), outward);
        Vec2 direction = {vec2_length(vec3_xy(normal)), normal.z};
        if (reach_along(half_space, heights, direction) >
            points_range(points, count, normal).high + tolerance)
            return false;
    }
    return true;
}

// The moment is about the frame's origin, as is the next function's.
static Mass frustum_mass(const HalfSpace *cone, Interval heights, double *size) {
    double a = cone_radius(cone, heights.low), b = cone_radius(cone, heights.high);
    double height = interval_width(heights), volume = PI * height * (a * a + a * b + b * b) / 3;
    double moment = PI * square(height) * (a * a + 2 * a * b + 3 * b * b) / 12;
    *size = volume;
    return (Mass){volume, {0, 0, moment + heights.low * volume}};
}

static Mass tube_mass(const HalfSpace *torus, Interval heights, double *size) {
    Vec2 center = torus->surface.circle.center;
    double radius = torus->surface.circle.radius, turn = 2 * PI * center.x;
    double low = clamp(heights.low - center.y, -radius, radius), first = tube_width(torus, low);
    double high = clamp(heights.high - center.y, -radius, radius), last = tube_width(torus, high);
    double area =
        high * last - low * first + square(radius) * (atan2(high, last) - atan2(low, first));
    double moment = 2 * (first * first * first - last * last * last) / 3 + center.y * area;
    *size = turn * PI * square(radius);
    return (Mass){turn * area, {0, 0, turn * moment}};
}

bool ring_mass(const HalfSpace *half_space, const Polytope *polytope, Vec3 origin, Mass *mass,
               double *error) {
    bool is_cone = half_space->surface.kind == SURFACE_CONE;
    if (!is_cone && (half_space->surface.kind != SURFACE_TORUS ||
                     half_space->surface.circle.center.x < half_space->surface.circle.radius))
        return false;
    Vec3 corners[MAX_CORNERS];
    Polytope local = polytope_image(polytope, &half_space->surface.frame->to_local, corners);
    Box box = polytope_box(&local);
    Interval heights = {box.min.z, box.max.z};
    if (box.min.x >= 0 || box.max.x <= 0 || box.min.y >= 0 || box.max.y <= 0 ||
        !holds_slices(half_space, &local, heights))
        return false;

    double size = 0;
    const Affine *to_world = &half_space->surface.frame->to_world;
    *mass = mass_image((is_cone ? frustum_mass : tube_mass)(half_space, heights, &size), to_world,
                       origin);
    *error += FORMULA_ERROR * size * fabs(affine_determinant(to_world));
    return true;
}
