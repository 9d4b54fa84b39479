// Proves that the surface over a box of parameters lies close to a flat quadrilateral. The proof
// is about shape alone, so parameters that run unevenly over a flat surface cost nothing.
#include "geometry/brep/net.h"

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
    Vec3 *points;
} Cage;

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
    if (!ARRAY_RESERVE(workspace->ctx, &workspace->points, cage->rows * cage->columns))
        return false;
    cage->points = workspace->points.items;
    for (size_t i = u.first; i < u.end; i++) {
        for (size_t j = v.first; j < v.end; j++) {
            Vec3 *corner =
                cage->points + (i - u.first) * rows * cage->columns + (j - v.first) * columns;
            if (!cage_patch(workspace, &smooth->grid.patches[i * smooth->grid.count_v + j], box,
                            corner, cage->columns))
                return false;
        }
    }
    return true;
}

// The sides of the quadrilateral through a cage's corners, seen along its normal. Each field holds
// all four, so that a point is tested against them at once.
typedef struct Quad {
    double start_x[4], start_y[4];
    double along_x[4], along_y[4]; // unit vectors
    double length[4];              // 0 for a side too short to have a direction
    double faces_out[4];           // 0 for such a side, and otherwise 1
} Quad;

// How far along a side a point lies, and how far outside it.
static inline Vec2 beside(const Quad *quad, int side, Vec3 point) {
    Vec2 offset = {point.x - quad->start_x[side], point.y - quad->start_y[side]};
    Vec2 along = {quad->along_x[side], quad->along_y[side]};
    return (Vec2){vec2_dot(offset, along), vec2_cross(offset, along)};
}

// Moves the cage into coordinates in which z is the height above its quadrilateral.
static Box level_cage(const Cage *cage, const size_t *corners) {
    Vec3 origin = cage->points[0], rising = vec3_sub(cage->points[corners[2]], origin);
    Vec3 falling = vec3_sub(cage->points[corners[3]], cage->points[corners[1]]);
    Vec3 x = vec3_unit(vec3_dot(rising, rising) > vec3_dot(falling, falling) ? rising : falling);
    if (vec3_magnitude(x) == 0) x = (Vec3){1, 0, 0};
    Vec3 z = vec3_cross(rising, falling);
    z = vec3_unit(vec3_add_scaled(z, x, -vec3_dot(z, x)));
    if (vec3_magnitude(z) == 0 || fabs(vec3_dot(z, x)) > MODEL_PRECISION) z = vec3_perpendicular(x);
    Vec3 y = vec3_cross(z, x);
    Box extent = box_empty();
    for (size_t i = 0; i < cage->rows * cage->columns; i++) {
        Vec3 offset = vec3_sub(cage->points[i], origin);
        cage->points[i] = (Vec3){vec3_dot(offset, x), vec3_dot(offset, y), vec3_dot(offset, z)};
        extent = box_include(extent, cage->points[i]);
    }
    return extent;
}

static Quad quad_through(const Cage *cage, const size_t *corners, double shortest) {
    Quad quad;
    for (int side = 0; side < 4; side++) {
        Vec2 start = vec3_xy(cage->points[corners[side]]);
        Vec2 along = vec2_sub(vec3_xy(cage->points[corners[(side + 1) % 4]]), start);
        double length = vec2_length(along);
        bool has_direction = length > shortest;
        along = has_direction ? vec2_scale(along, 1 / length) : (Vec2){1, 0};
        quad.start_x[side] = start.x;
        quad.start_y[side] = start.y;
        quad.along_x[side] = along.x;
        quad.along_y[side] = along.y;
        quad.length[side] = has_direction ? length : 0;
        quad.faces_out[side] = has_direction;
    }
    return quad;
}

// How far a side's curve strays inside it, or away from it if it is a point.
static double side_dent(const Cage *cage, const Quad *quad, const size_t *corners, int side) {
    size_t first = size_min(corners[side], corners[(side + 1) % 4]);
    size_t last = size_max(corners[side], corners[(side + 1) % 4]);
    double dent = 0;
    for (size_t i = first; i <= last; i += side % 2 ? 1 : cage->columns) {
        Vec2 at = beside(quad, side, cage->points[i]);
        dent = greater(dent, quad->length[side] > 0 ? -at.y : vec2_length(at));
    }
    return dent;
}

// Finds how far the cage bulges beyond each side, and gives its furthest point's distance from the
// quadrilateral. One that is thin has no inside that its sides could tell.
static double find_bulges(const Cage *cage, const Quad *quad, bool is_thin,
                          double *restrict bulges) {
    double furthest = 0;
    for (size_t i = 0; i < cage->rows * cage->columns; i++) {
        double beyond[4], squared[4];
        for (int side = 0; side < 4; side++) {
            Vec2 at = beside(quad, side, cage->points[i]);
            beyond[side] = at.y * quad->faces_out[side];
            squared[side] = square(at.x - clamp(at.x, 0, quad->length[side])) + square(at.y);
            bulges[side] = greater(bulges[side], beyond[side]);
        }
        double outside = greater(greater(beyond[0], beyond[2]), greater(beyond[1], beyond[3]));
        double nearest = lesser(lesser(squared[0], squared[2]), lesser(squared[1], squared[3]));
        furthest = greater(furthest, nearest * ((outside > 0) | is_thin));
    }
    return sqrt(furthest);
}

// Seen along the normal, the surface covers its quadrilateral up to the dents in the sides, and a
// triangle stays within it up to the bulges. So each point of the triangle has the surface above
// or below it, no further than the cage is thick, or else nearly so, by a dent plus a bulge.
static double cage_flatness(const Cage *cage) {
    const Vec3 *points = cage->points;
    size_t count = cage->rows * cage->columns;
    size_t corners[] = {0, count - cage->columns, count - 1, cage->columns - 1};
    Vec3 size = box_size(level_cage(cage, corners));
    Quad quad = quad_through(cage, corners, THIN * size.x);
    Vec2 falling = vec3_xy(vec3_sub(points[corners[3]], points[corners[1]]));
    bool is_thin = vec2_cross(vec3_xy(points[corners[2]]), falling) <= THIN * square(size.x);

    double bulges[4] = {0}, sideways = find_bulges(cage, &quad, is_thin, bulges);
    for (int side = 0; side < 4; side++)
        sideways = greater(sideways, bulges[side] + side_dent(cage, &quad, corners, side));
    return sqrt(square(size.z) + square(sideways));
}

double smooth_face_flatness(Workspace *workspace, const SmoothFace *smooth, Box box) {
    Cage cage;
    return build_cage(workspace, smooth, box, &cage) ? cage_flatness(&cage) : (double)INFINITY;
}
