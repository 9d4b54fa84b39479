// Queries on a region. It is built in region/arrange.c.
#include "geometry/planar/region.h"

#include "geometry/math/quadrature.h"

// Pieces are halved this often at most: past that their controls all round to one point.
#define MAX_HALVINGS 60

bool region_from_borders(Context *ctx, Border *borders, size_t count, Region *region) {
    size_t piece_count = 0;
    for (size_t i = 0; i < count; i++)
        piece_count += borders[i].path.piece_count;
    *region = (Region){count, borders, box_empty(), NEW(ctx, PieceIndex, piece_count)};
    Box *boxes = NEW(ctx, Box, piece_count);
    if (!region->pieces || !boxes) return false;

    size_t next = 0;
    for (uint32_t i = 0; i < count; i++) {
        const Path *path = &borders[i].path;
        for (uint32_t piece = 0; piece < path->piece_count; piece++, next++) {
            region->pieces[next] = (PieceIndex){i, piece};
            boxes[next] = controls_box(path_piece_controls(path, piece), path->degree + 1);
            region->box = box_union(region->box, boxes[next]);
        }
    }
    return box_tree_build(ctx, boxes, piece_count, &region->tree);
}

// Whether the ray from the point toward +x crosses a piece an odd number of times. Once the point
// is outside the piece's box, its ends decide that.
static bool crosses_oddly(const Control *controls, size_t degree, Vec2 point, int halvings) {
    Box box = controls_box(controls, degree + 1);
    if (box.max.x < point.x || box.min.y > point.y || box.max.y <= point.y) return false;
    if (box.min.x >= point.x || halvings == MAX_HALVINGS)
        return (controls[0].point.y > point.y) != (controls[degree].point.y > point.y);
    Control left[MAX_ORDER], right[MAX_ORDER];
    controls_split(controls, degree, 1, 0.5, left, right);
    return crosses_oddly(left, degree, point, halvings + 1) !=
           crosses_oddly(right, degree, point, halvings + 1);
}

bool region_contains(const Region *region, Vec2 point) {
    if (box_distance(region->box, (Vec3){point.x, point.y, 0}) > 0) return false;
    Box ray = {{point.x, point.y, 0}, {INFINITY, point.y, 0}};
    bool inside = false;
    for (uint32_t cursor = 0, item = 0; box_tree_next(&region->tree, ray, &cursor, &item);) {
        PieceIndex at = region->pieces[item];
        const Path *path = &region->borders[at.border].path;
        inside ^= crosses_oddly(path_piece_controls(path, at.piece), path->degree, point, 0);
    }
    return inside;
}

static bool piece_may_cross(const Control *controls, size_t degree, Box box, int halvings) {
    Box own = controls_box(controls, degree + 1);
    if (!box_overlaps(own, box)) return false;
    if (box_diagonal(own) <= box_diagonal(box) / 4 || halvings == MAX_HALVINGS ||
        box_distance(box, controls[0].point) == 0)
        return true;
    Control left[MAX_ORDER], right[MAX_ORDER];
    controls_split(controls, degree, 1, 0.5, left, right);
    return piece_may_cross(left, degree, box, halvings + 1) ||
           piece_may_cross(right, degree, box, halvings + 1);
}

bool region_may_cross(const Region *region, Box box) {
    for (uint32_t cursor = 0, item = 0; box_tree_next(&region->tree, box, &cursor, &item);) {
        PieceIndex at = region->pieces[item];
        const Path *path = &region->borders[at.border].path;
        if (piece_may_cross(path_piece_controls(path, at.piece), path->degree, box, 0)) return true;
    }
    return false;
}

typedef struct Sweep {
    const Path *path;
    Vec2 origin;
} Sweep;

static bool sweep_rate(Context *ctx, const void *data, double t, double *rate) {
    const Sweep *sweep = data;
    Vec2 velocity, point = path_point(sweep->path, t, &velocity);
    *rate = vec2_cross(vec2_sub(point, sweep->origin), velocity) / 2;
    return context_poll(ctx);
}

static bool integrate_area(Context *ctx, const Border *borders, size_t count, double *area) {
    *area = 0;
    for (size_t i = 0; i < count; i++) {
        Sweep sweep = {&borders[i].path, path_start(&borders[0].path)};
        Box box = box_include(path_box(sweep.path), borders[0].path.controls->point);
        Vec3 size = box_size(box), far = vec3_max(vec3_scale(box.min, -1), box.max);
        Integrand integrand = {sweep_rate, &sweep, 1, ROUNDING};
        integrand.absolute[0] = 64 * DBL_EPSILON * (size.x * far.y + size.y * far.x);
        for (size_t piece = 0; piece < sweep.path->piece_count; piece++)
            if (!integrate(ctx, &integrand, (Interval){(double)piece, (double)piece + 1}, area))
                return false;
    }
    return true;
}

// The polygon of the pieces' chords will do, unless the area is small beside their bulges.
bool borders_rough_area(Context *ctx, const Border *borders, size_t count, double *area) {
    double doubt = 0;
    *area = 0;
    for (size_t i = 0; i < count; i++) {
        const Path *path = &borders[i].path;
        Vec2 origin = path_start(&borders[0].path);
        for (size_t piece = 0; piece < path->piece_count; piece++) {
            const Control *controls = path_piece_controls(path, piece);
            Vec2 from = vec2_sub(vec3_xy(controls[0].point), origin);
            *area += vec2_cross(from, vec2_sub(vec3_xy(controls[path->degree].point), origin)) / 2;
            Vec3 size = box_size(controls_box(controls, path->degree + 1));
            if (path->degree > 1) doubt += size.x * size.y;
        }
    }
    return fabs(*area) >= 2 * doubt || integrate_area(ctx, borders, count, area);
}
