// A conic is a circle if its legs are equal and its weight is the cosine of half its turning. That
// test needs no centre, so it holds for the shortest arcs too.
#include "geometry/region/shape.h"

#include "geometry/curve/conic.h"

static bool conic_is_circle(const Control *controls, double precision) {
    Vec2 first = vec3_xy(vec3_sub(controls[1].point, controls[0].point));
    Vec2 second = vec3_xy(vec3_sub(controls[2].point, controls[1].point));
    double chord = vec2_length(vec2_add(first, second));
    double legs[] = {vec2_length(first), vec2_length(second)};
    double weight = controls[1].weight / sqrt(controls[0].weight * controls[2].weight);
    double misfit = fabs(legs[0] - legs[1]) / chord + fabs(weight - chord / (legs[0] + legs[1]));
    return misfit * fabs(vec2_cross(first, second)) / chord <= 2 * precision;
}

static bool is_circle(const Path *piece, double precision) {
    if (!controls_are_rational(piece->controls, piece->degree + 1)) return false;
    if (piece->degree == 2) return conic_is_circle(piece->controls, precision);
    Bezier bezier;
    path_piece(piece, 0, path_range(piece), &bezier);
    return bezier_as_circle(&bezier, precision, &(Circle){0});
}

ShapeKind piece_shape(const Path *piece, double precision, Bulge *bulge) {
    *bulge = (Bulge){path_start(piece), path_end(piece)};
    if (controls_are_straight(piece->controls, piece->degree + 1, precision)) return SHAPE_LINE;
    if (!is_circle(piece, precision)) return SHAPE_CURVE;
    *bulge = bulge_through(bulge->from, path_point(piece, 0.5, NULL), bulge->to);
    return bulge->angle == 0 ? SHAPE_CURVE : SHAPE_ARC;
}

Vec2 bulge_tangent(Bulge bulge, int end) {
    Vec2 along = vec2_direction(vec2_sub(bulge.to, bulge.from));
    if (bulge.angle == 0) return along;
    double half = end ? bulge.angle / 2 : -bulge.angle / 2;
    return vec2_sub(vec2_scale(along, cos(half)), vec2_scale(vec2_right(along), sin(half)));
}
