// Proves that the surface over a box of parameters lies close to a flat quadrilateral. The proof
// is about shape alone, so parameters that run unevenly over a flat surface cost nothing.
#include "geometry/brep/net.h"
#include "geometry/math/lanes.h"

// A side or a width below this share of a box's length is too blurred by rounding to be relied on.
#define THIN 1e-6

static Interval share_within(Interval whole, Interval part) {
    return (Interval){clamp(interval_share(whole, part.low), 0, 1),
                      clamp(interval_share(whole, part.high), 0, 1)};
}

// A grid of points whose hull holds the surface over a box, and whose outer rows and columns do
// the same for the box's sides.
typedef struct Cage {
    size_t rows, columns;
    Vec3 *points;    // the last is repeated to fill the lanes
    Lanes3 *leveled; // the same, with z the height above the quadrilateral through their corners
} Cage;

static inline size_t cage_groups(const Cage *cage) {
    return (cage->rows * cage->columns + LANE_COUNT - 1) / LANE_COUNT;
}

static inline Vec3 leveled_point(const Cage *cage, size_t index) {
    const Lanes3 *group = &cage->leveled[index / LANE_COUNT];
    return (Vec3){group->x[index % LANE_COUNT], group->y[index % LANE_COUNT], 0};
}

static bool cage_patch(Workspace *workspace, const Patch *patch, Box box, Vec3 *corner,
                       size_t cage_columns) {
    size_t rows = halved_order(patch->degree_u), columns = halved_order(patch->degree_v);
    Vec4 *net = net_narrow(workspace, patch, share_within(patch->u, uv_range(box, DIRECTION_U)),
                           share_within(patch->v, uv_range(box, DIRECTION_V)));
    if (!net || !context_poll(workspace->ctx)) return false;
    net_halve(net, patch);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            corner[i * cage_columns + j] =
                control_project(net[i * columns + j], patch->controls[0].point).point;
    return true;
}

static bool build_cage(Workspace *workspace, const SmoothFace *smooth, Box box, Cage *cage) {
    PatchRange u = smooth_face_patch_range(smooth, DIRECTION_U, uv_range(box, DIRECTION_U));
    PatchRange v = smooth_face_patch_range(smooth, DIRECTION_V, uv_range(box, DIRECTION_V));
    size_t rows = halved_order(smooth->surface.u.degree) - 1;
    size_t columns = halved_order(smooth->surface.v.degree) - 1;
    *cage = (Cage){(u.end - u.first) * rows + 1, (v.end - v.first) * columns + 1};
    size_t padded = LANE_COUNT * cage_groups(cage);
    if (!ARRAY_RESERVE(workspace->ctx, &workspace->points, 2 * padded)) return false;
    cage->points = workspace->points.items;
    cage->leveled = (Lanes3 *)(cage->points + padded);
    for (size_t i = u.first; i < u.end; i++) {
        for (size_t j = v.first; j < v.end; j++) {
            Vec3 *corner =
                cage->points + (i - u.first) * rows * cage->columns + (j - v.first) * columns;
            if (!cage_patch(workspace, &smooth->grid.patches[i * smooth->grid.count_v + j], box,
                            corner, cage->columns))
                return false;
        }
    }
    for (size_t i = cage->rows * cage->columns; i < padded; i++)
        cage->points[i] = cage->points[i - 1];
    return true;
}

// The sides of the quadrilateral through a cage's corners, seen along its normal.
typedef struct Quad {
    double start_x[4], start_y[4];
    double along_x[4], along_y[4]; // unit vectors
    double length[4];              // 0 for a side too short to have a direction
} Quad;

// How far along a side a point lies, and how far outside it.
static inline Vec2 beside(const Quad *quad, int side, Vec3 point) {
    Vec2 offset = {point.x - quad->start_x[side], point.y - quad->start_y[side]};
    Vec2 along = {quad->along_x[side], quad->along_y[side]};
    return (Vec2){vec2_dot(offset, along), vec2_cross(offset, along)};
}

LANEWISE Lanes lanes_greater(Lanes a, Lanes b) {
    LaneMask is_greater = a > b;
    return (Lanes)((is_greater & (LaneMask)a) | (~is_greater & (LaneMask)b));
}

LANEWISE double greatest_lane(Lanes a) {
    return greater(greater(a[0], a[1]), greater(a[2], a[3]));
}

// Gives the cage's length along the quadrilateral's longer diagonal, and its thickness.
LANEWISE Vec2 level_cage(const Cage *cage, const size_t *corners) {
    Vec3 origin = cage->points[0], rising = vec3_sub(cage->points[corners[2]], origin);
    Vec3 falling = vec3_sub(cage->points[corners[3]], cage->points[corners[1]]);
    Vec3 x = vec3_unit(vec3_dot(rising, rising) > vec3_dot(falling, falling) ? rising : falling);
    if (vec3_magnitude(x) == 0) x = (Vec3){1, 0, 0};
    Vec3 z = vec3_cross(rising, falling);
    z = vec3_unit(vec3_add_scaled(z, x, -vec3_dot(z, x)));
    if (vec3_magnitude(z) == 0 || fabs(vec3_dot(z, x)) > MODEL_PRECISION) z = vec3_perpendicular(x);
    Vec3 y = vec3_cross(z, x);
    Lanes ahead = {0}, behind = {0}, above = {0}, below = {0};
    for (size_t i = 0; i < cage_groups(cage); i++) {
        const Vec3 *p = cage->points + LANE_COUNT * i;
        Lanes3 offset = lanes3_add((Lanes3){{p[0].x, p[1].x, p[2].x, p[3].x},
                                            {p[0].y, p[1].y, p[2].y, p[3].y},
                                            {p[0].z, p[1].z, p[2].z, p[3].z}},
                                   lanes3_of(vec3_scale(origin, -1)));
        Lanes3 at = {lanes3_dot(offset, lanes3_of(x)), lanes3_dot(offset, lanes3_of(y)),
                     lanes3_dot(offset, lanes3_of(z))};
        cage->leveled[i] = at;
        ahead = lanes_greater(ahead, at.x);
        behind = lanes_greater(behind, -at.x);
        above = lanes_greater(above, at.z);
        below = lanes_greater(below, -at.z);
    }
    return (Vec2){greatest_lane(ahead) + greatest_lane(behind),
                  greatest_lane(above) + greatest_lane(below)};
}

LANEWISE Quad quad_through(const Cage *cage, const size_t *corners, double shortest) {
    Quad quad;
    for (int side = 0; side < 4; side++) {
        Vec2 start = vec3_xy(leveled_point(cage, corners[side]));
        Vec2 along = vec2_sub(vec3_xy(leveled_point(cage, corners[(side + 1) % 4])), start);
        double length = vec2_length(along);
        bool has_direction = length > shortest;
        along = has_direction ? vec2_scale(along, 1 / length) : (Vec2){1, 0};
        quad.start_x[side] = start.x;
        quad.start_y[side] = start.y;
        quad.along_x[side] = along.x;
        quad.along_y[side] = along.y;
        quad.length[side] = has_direction ? length : 0;
    }
    return quad;
}

// How far a side's curve strays inside it, or away from it if it is a point.
LANEWISE double side_dent(const Cage *cage, const Quad *quad, const size_t *corners, int side) {
    size_t first = size_min(corners[side], corners[(side + 1) % 4]);
    size_t last = size_max(corners[side], corners[(side + 1) % 4]);
    double dent = 0;
    for (size_t i = first; i <= last; i += side % 2 ? 1 : cage->columns) {
        Vec2 at = beside(quad, side, leveled_point(cage, i));
        dent = greater(dent, quad->length[side] > 0 ? -at.y : vec2_length(at));
    }
    return dent;
}

LANEWISE double squared_from_sides(const Quad *quad, Vec3 point) {
    double nearest = INFINITY;
    for (int side = 0; side < 4; side++) {
        Vec2 at = beside(quad, side, point);
        nearest = lesser(nearest, square(at.x - clamp(at.x, 0, quad->length[side])) + square(at.y));
    }
    return nearest;
}

// Finds how far the cage bulges beyond each side. Gives its furthest point's distance from the
// quadrilateral, where that is more than a bulge, as it can be only past a corner. One that is thin
// has no inside that its sides could tell.
LANEWISE double find_bulges(const Cage *cage, const Quad *quad, bool is_thin, double *bulges) {
    Lanes beyond[4] = {0};
    double furthest = 0;
    for (size_t i = 0; i < cage_groups(cage); i++) {
        LaneMask is_past_corner = {0};
#pragma GCC unroll 4
        for (int side = 0; side < 4; side++) {
            if (quad->length[side] == 0) continue;
            Lanes x = cage->leveled[i].x - quad->start_x[side],
                  y = cage->leveled[i].y - quad->start_y[side];
            Lanes along = x * quad->along_x[side] + y * quad->along_y[side];
            Lanes out = x * quad->along_y[side] - y * quad->along_x[side];
            beyond[side] = lanes_greater(beyond[side], out);
            is_past_corner |= (out > 0) & ((along < 0) | (along > quad->length[side]));
        }
        for (size_t lane = 0; lane < LANE_COUNT; lane++)
            if (is_thin || is_past_corner[lane])
                furthest = greater(
                    furthest, squared_from_sides(quad, leveled_point(cage, LANE_COUNT * i + lane)));
    }
    for (int side = 0; side < 4; side++)
        bulges[side] = greatest_lane(beyond[side]);
    return sqrt(furthest);
}

// Seen along the normal, the surface covers its quadrilateral up to the dents in the sides, and a
// triangle stays within it up to the bulges. So each point of the triangle has the surface above
// or below it, no further than the cage is thick, or else nearly so, by a dent plus a bulge.
LANEWISE double cage_flatness(const Cage *cage) {
    size_t count = cage->rows * cage->columns;
    size_t corners[] = {0, count - cage->columns, count - 1, cage->columns - 1};
    Vec2 size = level_cage(cage, corners);
    Quad quad = quad_through(cage, corners, THIN * size.x);
    Vec2 falling =
        vec3_xy(vec3_sub(leveled_point(cage, corners[3]), leveled_point(cage, corners[1])));
    bool is_thin =
        vec2_cross(vec3_xy(leveled_point(cage, corners[2])), falling) <= THIN * square(size.x);

    double bulges[4] = {0}, sideways = find_bulges(cage, &quad, is_thin, bulges);
    for (int side = 0; side < 4; side++)
        sideways = greater(sideways, bulges[side] + side_dent(cage, &quad, corners, side));
    return sqrt(square(size.y) + square(sideways));
}

WITH_AVX2 static double cage_flatness_avx2(const Cage *cage) {
    return cage_flatness(cage);
}

double smooth_face_flatness(Workspace *workspace, const SmoothFace *smooth, Box box) {
    Cage cage;
    if (!build_cage(workspace, smooth, box, &cage)) return INFINITY;
    return fastest_path() == PATH_AVX2 ? cage_flatness_avx2(&cage) : cage_flatness(&cage);
}
