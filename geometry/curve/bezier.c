#include "geometry/curve/bezier.h"

void controls_split(const Control *controls, size_t degree, size_t stride, double t, Control *left,
                    Control *right) {
    Control row[MAX_ORDER];
    for (size_t i = 0; i <= degree; i++)
        row[i] = controls[i * stride];
    for (size_t level = 0; level <= degree; level++) {
        size_t last = degree - level;
        if (left) left[level * stride] = row[0];
        if (right) right[last * stride] = row[last];
        for (size_t i = 0; i < last; i++)
            row[i] = control_mix(row[i], row[i + 1], t);
    }
}

void controls_narrow(Control *controls, size_t degree, size_t stride, Interval part) {
    if (part.high < 1) controls_split(controls, degree, stride, part.high, controls, NULL);
    if (part.low > 0)
        controls_split(controls, degree, stride, part.low / part.high, NULL, controls);
}

void bezier_split(const Bezier *bezier, double t, Bezier *left, Bezier *right) {
    size_t degree = bezier->degree;
    Interval range = bezier->range;
    controls_split(bezier->controls, degree, 1, t, left ? left->controls : NULL,
                   right ? right->controls : NULL);
    if (left) {
        left->degree = degree;
        left->range = (Interval){range.low, interval_at(range, t)};
    }
    if (right) {
        right->degree = degree;
        right->range = (Interval){interval_at(range, t), range.high};
    }
}

void bezier_narrow(const Bezier *bezier, Interval part, Bezier *narrowed) {
    narrowed->degree = bezier->degree;
    narrowed->range =
        (Interval){interval_at(bezier->range, part.low), interval_at(bezier->range, part.high)};
    for (size_t i = 0; i <= bezier->degree; i++)
        narrowed->controls[i] = bezier->controls[i];
    controls_narrow(narrowed->controls, narrowed->degree, 1, part);
}

Vec3 bezier_point(const Bezier *bezier, double t) {
    double shares[MAX_ORDER];
    bernstein_basis(bezier->degree, t, shares);
    return controls_blend(bezier->controls, 1, shares, bezier->degree + 1).point;
}

void bezier_height(const Bezier *bezier, Vec3 origin, Vec3 direction, double *coefficients) {
    for (size_t i = 0; i <= bezier->degree; i++)
        coefficients[i] = vec3_dot(control_lift(bezier->controls[i], origin).xyz, direction);
}

size_t bezier_extrema(const Bezier *bezier, Vec3 direction, double *roots) {
    size_t degree = bezier->degree;
    double height[MAX_ORDER], rise[MAX_ORDER];
    bezier_height(bezier, bezier_start(bezier), direction, height);
    bernstein_derivative(height, degree, rise);
    if (!controls_are_rational(bezier->controls, degree + 1))
        return bernstein_roots(rise, degree - 1, roots);

    // The quotient rule's numerator: h' w - h w'.
    double weight[MAX_ORDER], weight_rise[MAX_ORDER], slope[2 * MAX_DEGREE] = {0};
    for (size_t i = 0; i <= degree; i++)
        weight[i] = bezier->controls[i].weight;
    bernstein_derivative(weight, degree, weight_rise);
    bernstein_add_product(rise, degree - 1, weight, degree, 1, slope);
    bernstein_add_product(height, degree, weight_rise, degree - 1, -1, slope);
    return bernstein_roots(slope, 2 * degree - 1, roots);
}
