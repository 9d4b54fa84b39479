#include "geometry/planar/monotone_arc.h"

#include <string.h>

Bezier monotone_arc_bezier(MonotoneArc arc) {
    Bezier bezier;
    bezier.degree = arc.degree;
    bezier.range = (Interval){0, 1};
    memcpy(bezier.controls, arc.controls, (arc.degree + 1) * sizeof *arc.controls);
    return bezier;
}

double monotone_arc_solve(MonotoneArc arc, int axis, double value) {
    double offsets[MAX_ORDER] = {0}, roots[MAX_DEGREE];
    for (size_t i = 0; i <= arc.degree; i++)
        offsets[i] = arc.controls[i].weight * (vec3_at(arc.controls[i].point, axis) - value);
    bool is_spanned = (offsets[0] < 0) != (offsets[arc.degree] < 0);
    if (is_spanned && bernstein_roots(offsets, arc.degree, roots) > 0) return roots[0];
    return fabs(vec3_at(arc.controls[0].point, axis) - value) >
           fabs(vec3_at(arc.controls[arc.degree].point, axis) - value);
}

Vec2 monotone_arc_point(MonotoneArc arc, double t) {
    double shares[MAX_ORDER];
    bernstein_basis(arc.degree, t, shares);
    return vec3_xy(controls_blend(arc.controls, 1, shares, arc.degree + 1).point);
}

static Vec2 to_the_right(Vec3 direction) {
    return (Vec2){direction.y, -direction.x};
}

Vec2 monotone_arc_normal(MonotoneArc arc, double t) {
    Bezier before = monotone_arc_bezier(arc), after;
    double rounding = precision_at(box_magnitude(bezier_box(&before)));
    bezier_split(&before, t, &before, &after);
    return to_the_right(t < 0.5 ? bezier_start_direction(&after, rounding)
                                : bezier_end_direction(&before, rounding));
}

bool monotone_arc_has_on_left(MonotoneArc arc, Vec2 point) {
    double first = arc.controls[0].point.x, last = arc.controls[arc.degree].point.x;
    if ((point.x < first) == (point.x < last)) return point.x < first;
    return point.x < monotone_arc_point(arc, monotone_arc_solve(arc, 1, point.y)).x;
}

double monotone_arc_near(MonotoneArc arc, Vec2 point) {
    double above = monotone_arc_solve(arc, 0, point.x),
           beside = monotone_arc_solve(arc, 1, point.y);
    return vec2_distance(monotone_arc_point(arc, above), point) <
                   vec2_distance(monotone_arc_point(arc, beside), point)
               ? above
               : beside;
}

static Interval part_within(MonotoneArc arc, Box box) {
    double left = monotone_arc_solve(arc, 0, box.min.x),
           right = monotone_arc_solve(arc, 0, box.max.x);
    return (Interval){greater(lesser(left, right), monotone_arc_solve(arc, 1, box.min.y)),
                      lesser(greater(left, right), monotone_arc_solve(arc, 1, box.max.y))};
}

// The controls of a curve's halves hug it much more closely than its own.
static Interval range_of_halves(const Control *controls, size_t degree, Vec2 normal) {
    Control halves[2][MAX_ORDER];
    controls_split(controls, degree, 1, 0.5, halves[0], halves[1]);
    Interval range = interval_empty();
    for (size_t i = 0; i < 2 * (degree + 1); i++) {
        double height = vec2_dot(normal, vec3_xy(halves[i % 2][i / 2].point));
        range = interval_include(range, height);
    }
    return range;
}

bool monotone_arc_strip(MonotoneArc arc, Box box, Strip *strip) {
    Interval part = part_within(arc, box);
    if (part.low >= part.high) return false;
    Control controls[MAX_ORDER];
    memcpy(controls, arc.controls, (arc.degree + 1) * sizeof *controls);
    controls_narrow(controls, arc.degree, 1, part);
    Vec3 start = controls[0].point, end = controls[arc.degree].point;
    if (vec3_equal(start, end)) return false;
    strip->normal = to_the_right(vec3_unit(vec3_sub(end, start)));
    strip->between = range_of_halves(controls, arc.degree, strip->normal);
    return true;
}
