// Queries on a region, by a hierarchy of boxes over its pieces and by halving those.
#include "geometry/planar/region.h"

#include "geometry/curve/area.h"

// Pieces are halved this often at most: past that their controls all round to one point.
#define MAX_HALVINGS 60

// Chords that still cannot settle an area after so many halvings cost more than integrating it.
#define ROUGH_HALVINGS 3

void borders_reverse(Border *borders, size_t count) {
    for (size_t i = 0; i < count; i++)
        path_reverse(&borders[i].path);
    REVERSE(borders, count);
}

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

// How often a piece crosses the ray from the point toward +x going up, less going down. Once the
// point is outside the piece's box, its ends decide that.
static int count_crossings(const Control *controls, size_t degree, Vec2 point, int halvings) {
    Box box = controls_box(controls, degree + 1);
    if (box.max.x < point.x || box.min.y > point.y || box.max.y <= point.y) return 0;
    if (box.min.x >= point.x || halvings == MAX_HALVINGS)
        return (controls[degree].point.y > point.y) - (controls[0].point.y > point.y);
    Control left[MAX_ORDER], right[MAX_ORDER];
    controls_split(controls, degree, 1, 0.5, left, right);
    return count_crossings(left, degree, point, halvings + 1) +
           count_crossings(right, degree, point, halvings + 1);
}

int region_winding(const Region *region, Vec2 point) {
    if (box_distance(region->box, vec3_from_xy(point)) > 0) return 0;
    Box ray = {{point.x, point.y, 0}, {INFINITY, point.y, 0}};
    int winding = 0;
    for (uint32_t cursor = 0, item = 0; box_tree_next(&region->tree, ray, &cursor, &item);) {
        PieceIndex at = region->pieces[item];
        const Path *path = &region->borders[at.border].path;
        winding += count_crossings(path_piece_controls(path, at.piece), path->degree, point, 0);
    }
    return winding;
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

bool borders_area(Context *ctx, const Border *borders, size_t count, double *area) {
    Vec3 sum = {0};
    for (size_t i = 0; i < count; i++) {
        Affine shift = affine_translation(vec3_scale(borders[0].path.controls->point, -1));
        for (size_t k = 0; k < borders[i].path.piece_count; k++) {
            Bezier piece;
            path_piece(&borders[i].path, k, path_range(&borders[i].path), &piece);
            controls_transform(piece.controls, piece.degree + 1, &shift);
            if (!bezier_add_area(ctx, &piece, &sum)) return false;
        }
    }
    *area = sum.z / 2;
    return true;
}

typedef struct ChordArea {
    Vec2 origin;
    double area, error_bound;
} ChordArea;

// A piece lies within the rectangle that holds its controls and is square to its chord.
static void add_chords(const Control *controls, size_t degree, int halvings, ChordArea *sum) {
    if (halvings > 0 && degree > 1) {
        Control left[MAX_ORDER], right[MAX_ORDER];
        controls_split(controls, degree, 1, 0.5, left, right);
        add_chords(left, degree, halvings - 1, sum);
        add_chords(right, degree, halvings - 1, sum);
        return;
    }
    Vec2 start = vec3_xy(controls[0].point),
         chord = vec2_sub(vec3_xy(controls[degree].point), start);
    sum->area += vec2_cross(vec2_sub(start, sum->origin), chord) / 2;
    if (degree == 1) return;
    if (chord.x == 0 && chord.y == 0) chord.x = 1;
    Interval along = {0}, across = {0};
    for (size_t i = 1; i <= degree; i++) {
        Vec2 offset = vec2_sub(vec3_xy(controls[i].point), start);
        along = interval_include(along, vec2_dot(chord, offset));
        across = interval_include(across, vec2_cross(chord, offset));
    }
    sum->error_bound += interval_width(along) / vec2_dot(chord, chord) * interval_width(across);
}

// A polygon of chords will do, once its area is large beside their bulges.
bool borders_rough_area(Context *ctx, const Border *borders, size_t count, double *area) {
    for (int halvings = 0; count > 0 && halvings <= ROUGH_HALVINGS; halvings++) {
        ChordArea sum = {path_start(&borders->path)};
        for (const Border *border = borders; border < borders + count; border++)
            for (size_t i = 0; i < border->path.piece_count; i++)
                add_chords(path_piece_controls(&border->path, i), border->path.degree, halvings,
                           &sum);
        *area = sum.area;
        if (fabs(sum.area) >= 2 * sum.error_bound) return true;
    }
    return borders_area(ctx, borders, count, area);
}
