// Arcs become rational quadratics of about a quarter turn at most.
#include "geometry/region/pen.h"

#include "geometry/curve/conic.h"

#define WIDEST_ARC (0.55 * PI) // a right angle stays whole, and the corner control stays near

void pen_move(Pen *pen, Vec2 to) {
    pen->start = pen->at = to;
    pen->first = pen->closed->borders.count;
}

bool pen_close(Pen *pen) {
    if (!pen_line(pen, pen->start)) return false;
    ClosedLoop loop = {pen->first, pen->closed->borders.count - pen->first};
    return loop.count == 0 || ARRAY_PUSH(pen->ctx, &pen->closed->loops, loop);
}

bool pen_piece(Pen *pen, const Control *controls, size_t degree) {
    bool moves = false;
    for (size_t i = 1; i <= degree; i++)
        moves |= !vec2_equal(vec3_xy(controls[i].point), pen->at);
    if (!moves) return true;
    Path path = {degree, 1, NEW_COPY(pen->ctx, Control, controls, degree + 1)};
    if (!path.controls) return false;
    if (degree == 1) path.controls[0].weight = path.controls[1].weight = 1;
    path.controls[0].point = vec3_from_xy(pen->at);
    pen->at = path_end(&path);
    BorderArray *borders = &pen->closed->borders;
    return context_poll(pen->ctx) && context_allow_points(pen->ctx, (double)borders->count) &&
           ARRAY_PUSH(pen->ctx, borders,
                      (Border){path, NO_INDEX, pen->trim, (uint32_t)pen->closed->loops.count});
}

bool pen_line(Pen *pen, Vec2 to) {
    return pen_piece(pen, (Control[]){{.weight = 1}, {vec3_from_xy(to), 1}}, 1);
}

bool pen_arc(Pen *pen, Vec2 to, double angle) {
    Bulge bulge = {pen->at, to, angle};
    if (angle == 0) return pen_line(pen, to);
    if (fabs(angle) > WIDEST_ARC)
        return pen_arc(pen, bulge_middle(bulge), angle / 2) && pen_arc(pen, to, angle / 2);
    Control corner = {vec3_from_xy(bulge_beside(bulge, tan(angle / 2))), cos(angle / 2)};
    return pen_piece(pen, (Control[]){{.weight = 1}, corner, {vec3_from_xy(to), 1}}, 2);
}

// A piece whose degree was raised has no highest difference, which is a cheap thing to rule out.
static bool may_be_simpler(const Control *controls, size_t degree) {
    if (degree == 1) return false;
    if (degree > 3 || controls_are_rational(controls, degree + 1)) return degree > 2;
    Vec3 difference = vec3_add_scaled(
        vec3_sub(controls[degree].point, controls[0].point),
        vec3_sub(controls[degree - 1].point, controls[degree - 2].point), -(double)degree);
    return vec3_magnitude(difference) <=
           precision_at(box_magnitude(controls_box(controls, degree + 1)));
}

bool pen_path(Pen *pen, const Path *path) {
    for (size_t i = 0; i < path->piece_count; i++) {
        Bezier piece;
        path_piece(path, i, path_range(path), &piece);
        if (may_be_simpler(piece.controls, piece.degree)) bezier_simplify(&piece);
        if (!pen_piece(pen, piece.controls, piece.degree)) return false;
    }
    return true;
}

bool pen_polygon(Pen *pen, const Vec2 *corners, size_t count) {
    pen_move(pen, corners[0]);
    for (size_t i = 1; i < count; i++)
        if (!pen_line(pen, corners[i])) return false;
    return pen_close(pen);
}

bool pen_circle(Pen *pen, Vec2 center, double radius) {
    pen_move(pen, (Vec2){center.x + radius, center.y});
    for (int i = 1; i <= 4; i++)
        if (!pen_arc(pen, vec2_add(center, vec2_scale(vec2_from_degrees(90.0 * i), radius)),
                     PI / 2))
            return false;
    return pen_close(pen);
}

bool pen_loop(Pen *pen, const Border *borders, size_t count) {
    if (count == 0) return true;
    pen_move(pen, path_start(&borders->path));
    for (size_t i = 0; i < count; i++)
        if (!pen_path(pen, &borders[i].path)) return false;
    return pen_close(pen);
}
