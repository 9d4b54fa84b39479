#include "geometry/planar/monotone_arc.h"

#include <string.h>

Bezier strand_bezier(Strand strand) {
    Bezier bezier;
    bezier.degree = strand.degree;
    bezier.range = (Interval){0, 1};
    memcpy(bezier.controls, strand.controls, (strand.degree + 1) * sizeof *strand.controls);
    return bezier;
}

double strand_solve(Strand strand, int axis, double value) {
    double offsets[MAX_ORDER] = {0}, roots[MAX_DEGREE];
    for (size_t i = 0; i <= strand.degree; i++)
        offsets[i] = strand.controls[i].weight * (vec3_at(strand.controls[i].point, axis) - value);
    bool is_spanned = (offsets[0] < 0) != (offsets[strand.degree] < 0);
    if (is_spanned && bernstein_roots(offsets, strand.degree, roots) > 0) return roots[0];
    return fabs(vec3_at(strand.controls[0].point, axis) - value) >
           fabs(vec3_at(strand.controls[strand.degree].point, axis) - value);
}

Vec2 strand_point(Strand strand, double t) {
    double shares[MAX_ORDER];
    bernstein_basis(strand.degree, t, shares);
    return vec3_xy(controls_blend(strand.controls, 1, shares, strand.degree + 1).point);
}

static Vec2 to_the_right(Vec3 direction) {
    return (Vec2){direction.y, -direction.x};
}

Vec2 strand_normal(Strand strand, double t) {
    Bezier before = strand_bezier(strand), after;
    double noise = precision_at(box_magnitude(bezier_box(&before)));
    bezier_split(&before, t, &before, &after);
    return to_the_right(t < 0.5 ? bezier_start_direction(&after, noise)
                                : bezier_end_direction(&before, noise));
}

bool strand_has_on_left(Strand strand, Vec2 point) {
    double first = strand.controls[0].point.x, last = strand.controls[strand.degree].point.x;
    if ((point.x < first) == (point.x < last)) return point.x < first;
    return point.x < strand_point(strand, strand_solve(strand, 1, point.y)).x;
}

double strand_near(Strand strand, Vec2 point) {
    double above = strand_solve(strand, 0, point.x), beside = strand_solve(strand, 1, point.y);
    return vec2_distance(strand_point(strand, above), point) <
                   vec2_distance(strand_point(strand, beside), point)
               ? above
               : beside;
}

static Interval part_within(Strand strand, Box box) {
    double left = strand_solve(strand, 0, box.min.x), right = strand_solve(strand, 0, box.max.x);
    return (Interval){greater(lesser(left, right), strand_solve(strand, 1, box.min.y)),
                      lesser(greater(left, right), strand_solve(strand, 1, box.max.y))};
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

bool strand_strip(Strand strand, Box box, Strip *strip) {
    Interval part = part_within(strand, box);
    if (part.low >= part.high) return false;
    Control controls[MAX_ORDER];
    memcpy(controls, strand.controls, (strand.degree + 1) * sizeof *controls);
    controls_narrow(controls, strand.degree, 1, part);
    Vec3 start = controls[0].point, end = controls[strand.degree].point;
    if (vec3_equal(start, end)) return false;
    strip->normal = to_the_right(vec3_unit(vec3_sub(end, start)));
    strip->between = range_of_halves(controls, strand.degree, strip->normal);
    return true;
}
