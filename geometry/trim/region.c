// Queries on a region. It is built in arrange.c.
#include "geometry/trim/region.h"

// Pieces are halved this often at most: past that their controls all round to one point.
#define MAX_HALVINGS 60

#define AREA_SAMPLES 4 // for each degree of a curved piece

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

double borders_rough_area(const Border *borders, size_t count) {
    double twice = 0;
    for (size_t i = 0; i < count; i++) {
        const Path *path = &borders[i].path;
        size_t steps = path->degree == 1 ? 1 : AREA_SAMPLES * path->degree;
        Vec2 origin = path_start(&borders[0].path), from = vec2_sub(path_start(path), origin);
        for (size_t k = 1; k <= steps * path->piece_count; k++) {
            Vec2 to = vec2_sub(path_point(path, (double)k / (double)steps, NULL), origin);
            twice += vec2_cross(from, to);
            from = to;
        }
    }
    return twice / 2;
}
