// The divergence theorem turns each volume into integrals over the parts of the faces that lie
// within a disc. Seen from the disc's centre, such a part is a signed sum of triangles and sectors,
// at most three to an edge, so tangent edges and faces are no special case.
#include "geometry/solid/query/round.h"

// The error of one face's integrals over the unit disc, for each edge.
#define EDGE_ERROR (8 * DBL_EPSILON)

// The integrals of 1, x, y, x^2, x y and y^2 over a region of the plane.
typedef struct Moments {
    double area, x, y, xx, xy, yy;
} Moments;

typedef struct Overlap {
    double radius;
    double height; // of the disc's plane above the unit ball's centre; 0 for a rod
    Moments moments;
    double solid_angle; // of the rest of the polygon, seen from the ball's centre
} Overlap;

static void add_triangle(Overlap *overlap, Vec2 a, Vec2 b) {
    Moments *sum = &overlap->moments;
    double area = vec2_cross(a, b) / 2;
    sum->area += area;
    sum->x += area * (a.x + b.x) / 3;
    sum->y += area * (a.y + b.y) / 3;
    sum->xx += area * (a.x * a.x + a.x * b.x + b.x * b.x) / 6;
    sum->xy += area * (2 * a.x * a.y + a.x * b.y + b.x * a.y + 2 * b.x * b.y) / 12;
    sum->yy += area * (a.y * a.y + a.y * b.y + b.y * b.y) / 6;
}

// For a stretch of an edge that lies outside the disc. The triangle's solid angle is from Van
// Oosterom and Strackee, "The solid angle of a plane triangle" (1983).
static void add_sector(Overlap *overlap, Vec2 a, Vec2 b) {
    double cross = vec2_cross(a, b), dot = vec2_dot(a, b), height = overlap->height;
    if (height > 0) {
        double reach_a = sqrt(vec2_dot(a, a) + square(height)) + height;
        double reach_b = sqrt(vec2_dot(b, b) + square(height)) + height;
        overlap->solid_angle += 2 * atan2(cross, reach_a * reach_b + dot);
    }
    if (overlap->radius == 0) return;
    Moments *sum = &overlap->moments;
    double angle = atan2(cross, dot), squared = square(overlap->radius);
    a = vec2_scale(vec2_direction(a), overlap->radius);
    b = vec2_scale(vec2_direction(b), overlap->radius);
    if (height > 0) overlap->solid_angle -= angle * (1 - height);
    sum->area += squared * angle / 2;
    sum->x += squared * (b.y - a.y) / 3;
    sum->y += squared * (a.x - b.x) / 3;
    sum->xx += squared * (squared * angle + b.x * b.y - a.x * a.y) / 8;
    sum->xy += squared * (b.y * b.y - a.y * a.y) / 8;
    sum->yy += squared * (squared * angle - b.x * b.y + a.x * a.y) / 8;
}

static void add_edge(Overlap *overlap, Vec2 a, Vec2 b) {
    Vec2 step = vec2_sub(b, a);
    double squared = vec2_dot(step, step);
    if (squared == 0) return;
    double nearest = -vec2_dot(a, step) / squared;
    Vec2 miss = vec2_add(a, vec2_scale(step, nearest));
    double half = sqrt(greater(square(overlap->radius) - vec2_dot(miss, miss), 0) / squared);
    double enters = clamp(nearest - half, 0, 1), leaves = clamp(nearest + half, 0, 1);
    if (enters == leaves) {
        add_sector(overlap, a, b);
        return;
    }
    Vec2 first = vec2_lerp(a, b, enters), last = vec2_lerp(a, b, leaves);
    if (enters > 0) add_sector(overlap, a, first);
    add_triangle(overlap, first, last);
    if (leaves < 1) add_sector(overlap, last, b);
}

// The polygon lies in the plane of two axes, or is projected onto it.
static void add_polygon(Overlap *overlap, const Vec3 *points, size_t count, Vec3 x, Vec3 y) {
    Vec2 from = {vec3_dot(points[count - 1], x), vec3_dot(points[count - 1], y)};
    for (size_t i = 0; i < count; i++) {
        Vec2 to = {vec3_dot(points[i], x), vec3_dot(points[i], y)};
        add_edge(overlap, from, to);
        from = to;
    }
}

// The volume is the pyramid's from the centre to the face, cut off at the sphere. The moment is the
// flux of (|p|^2 - 1) / 2, which is 0 on the sphere.
static Mass ball_face(const Vec3 *points, size_t count, Vec3 area_vector, double *error) {
    Vec3 normal = vec3_unit(area_vector), x = vec3_perpendicular(normal);
    double height = vec3_dot(normal, points[0]);
    Overlap overlap = {sqrt(greater(1 - square(height), 0)), fabs(height)};
    add_polygon(&overlap, points, count, x, vec3_cross(normal, x));
    const Moments *disc = &overlap.moments;
    *error += EDGE_ERROR * (double)count;
    return (Mass){
        (height * disc->area + copysign(1, height) * overlap.solid_angle) / 3,
        vec3_scale(normal, (disc->xx + disc->yy - square(overlap.radius) * disc->area) / 2)};
}

// The volume is the prism's between the face and the plane z = 0. A face so steep that its slope
// would magnify rounding beyond the prism's whole volume is left out.
static Mass rod_face(const Vec3 *points, size_t count, Vec3 area_vector, double *error) {
    Interval heights = points_range(points, count, (Vec3){0, 0, 1});
    double tallest = greater(fabs(heights.low), fabs(heights.high));
    double whole = tallest * fabs(area_vector.z) / 2;
    if (whole == 0) return (Mass){0};
    Vec2 slope = vec2_scale(vec3_xy(area_vector), -1 / area_vector.z);
    double level = points[0].z - vec2_dot(slope, vec3_xy(points[0]));
    double size = fabs(level) + vec2_length(slope), rounding = EDGE_ERROR * (double)count * size;
    *error += lesser(rounding, whole);
    if (rounding >= whole) return (Mass){0};

    Overlap overlap = {.radius = 1};
    add_polygon(&overlap, points, count, (Vec3){1, 0, 0}, (Vec3){0, 1, 0});
    const Moments *disc = &overlap.moments;
    Mass mass = {level * disc->area + slope.x * disc->x + slope.y * disc->y,
                 {level * disc->x + slope.x * disc->xx + slope.y * disc->xy,
                  level * disc->y + slope.x * disc->xy + slope.y * disc->yy}};
    if (rounding * size < whole * tallest)
        mass.moment.z = (level * mass.volume + vec2_dot(slope, vec3_xy(mass.moment))) / 2;
    return mass;
}

Mass round_mass(const HalfSpace *round, const Polytope *polytope, Vec3 origin, double *error) {
    bool is_ball = round->surface.kind == SURFACE_SPHERE;
    Affine to_local = round->surface.frame->to_local, to_world = round->surface.frame->to_world;
    if (!is_ball) {
        double level = affine_point(&to_local, polytope->corners[0]).z;
        to_local.origin.z -= level;
        to_world.origin = vec3_add_scaled(to_world.origin, to_world.z, level);
    }
    Vec3 corners[MAX_CORNERS], points[3 * MAX_CORNERS];
    Polytope local = polytope_image(polytope, &to_local, corners);
    PolytopeFaces faces;
    polytope_faces(&local, &faces);

    Mass sum = {0};
    double local_error = 0, scale = affine_determinant(&to_world);
    for (size_t face = 0; face < faces.count; face++) {
        size_t count = polytope_face(&local, &faces, face, points);
        Vec3 area_vector = polygon_area_vector(points, count);
        if (count < 3 || vec3_length(area_vector) == 0) continue;
        Mass part = (is_ball ? ball_face : rod_face)(points, count, area_vector, &local_error);
        sum = mass_add_scaled(sum, part, copysign(1, scale));
    }
    *error += fabs(scale) * local_error;
    return mass_image(sum, &to_world, origin);
}
