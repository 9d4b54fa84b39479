#include "geometry/curve/bezier.h"

#include <string.h>

#include "geometry/base/array.h"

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

// The first cut is the one that leaves less, so that the second is placed to full precision.
void controls_narrow(Control *controls, size_t degree, size_t stride, Interval part) {
    if (part.low > 1 - part.high && part.high < 1) {
        controls_split(controls, degree, stride, part.low, NULL, controls);
        part = (Interval){0, interval_width(part) / (1 - part.low)};
    }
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

static Vec4 vec4_sub(Vec4 a, Vec4 b) {
    return (Vec4){vec3_sub(a.xyz, b.xyz), a.w - b.w};
}

// The last three levels of de Casteljau's triangle hold the derivatives as differences.
Jet bezier_jet(const Bezier *bezier, double t) {
    size_t degree = bezier->degree;
    Vec3 origin = t < 0.5 ? bezier_start(bezier) : bezier_end(bezier);
    Vec4 row[MAX_ORDER], first = {0}, second = {0};
    row[0] = control_lift(bezier->controls[0], origin);
    for (size_t i = 1; i <= degree; i++)
        row[i] = control_lift(bezier->controls[i], origin);
    for (size_t last = degree; last > 0; last--) {
        if (last == 2) second = vec4_sub(vec4_sub(row[2], row[1]), vec4_sub(row[1], row[0]));
        if (last == 1) first = vec4_sub(row[1], row[0]);
        for (size_t i = 0; i < last; i++)
            row[i] = vec4_add_scaled(vec4_add_scaled((Vec4){0}, row[i], 1 - t), row[i + 1], t);
    }
    double n = (double)degree, inverse = 1 / row[0].w;
    Vec3 offset = vec3_scale(row[0].xyz, inverse);
    Vec3 velocity = vec3_scale(vec3_add_scaled(first.xyz, offset, -first.w), n * inverse);
    Vec3 bend = vec3_scale(vec3_add_scaled(second.xyz, offset, -second.w), n - 1);
    return (Jet){vec3_add(origin, offset), velocity,
                 vec3_scale(vec3_add_scaled(bend, velocity, -2 * first.w), n * inverse)};
}

void bezier_reverse(Bezier *bezier) {
    REVERSE(bezier->controls, bezier->degree + 1);
}

Vec3 bezier_start_direction(const Bezier *bezier, double rounding) {
    for (size_t i = 1; i <= bezier->degree; i++) {
        Vec3 leg = vec3_sub(bezier->controls[i].point, bezier_start(bezier));
        if (vec3_magnitude(leg) > rounding) return vec3_unit(leg);
    }
    return (Vec3){0};
}

Vec3 bezier_end_direction(const Bezier *bezier, double rounding) {
    for (size_t i = bezier->degree; i > 0; i--) {
        Vec3 leg = vec3_sub(bezier_end(bezier), bezier->controls[i - 1].point);
        if (vec3_magnitude(leg) > rounding) return vec3_unit(leg);
    }
    return (Vec3){0};
}

double bezier_turning(const Bezier *bezier, double rounding) {
    Vec3 axis = vec3_unit(bezier_chord(bezier));
    double widest = 0;
    for (size_t i = 0; i < bezier->degree; i++) {
        Vec3 leg = vec3_sub(bezier->controls[i + 1].point, bezier->controls[i].point);
        if (vec3_magnitude(leg) <= rounding) continue;
        if (vec3_dot(leg, axis) <= 0) return 1;
        Vec3 across = vec3_cross(leg, axis);
        widest = greater(widest, vec3_dot(across, across) / vec3_dot(leg, leg));
    }
    return sqrt(widest);
}

// The most that the inner controls together can count for in any point of the piece. Weights in
// geometric progression only change the parameter, so both ends are first brought to 1.
static double inner_share(const Bezier *bezier) {
    size_t degree = bezier->degree;
    const Control *controls = bezier->controls;
    double ratio = controls[0].weight / controls[degree].weight;
    double step = ratio == 1 ? 1 : degree == 2 ? sqrt(ratio) : pow(ratio, 1 / (double)degree);
    double heaviest = 0, scale = 1 / controls[0].weight, ends = 1;
    for (size_t i = 1; i < degree; i++) {
        scale *= step;
        heaviest = greater(heaviest, scale * controls[i].weight);
        ends /= 2;
    }
    return heaviest * (1 - ends) / (heaviest * (1 - ends) + ends);
}

// Distance to a segment is convex, so at a blend of the controls it is at most the same blend of
// theirs. That also catches controls which overshoot along the segment.
double bezier_deviation(const Bezier *bezier, Vec3 from, Vec3 to) {
    Vec3 along = vec3_sub(to, from);
    double squared = vec3_dot(along, along), inverse = squared > DBL_MIN ? 1 / squared : 0;
    double outer = 0, inner = 0;
    for (size_t i = 0; i <= bezier->degree; i++) {
        Vec3 offset = vec3_sub(bezier->controls[i].point, from);
        offset = vec3_add_scaled(offset, along, -clamp(vec3_dot(offset, along) * inverse, 0, 1));
        double *farthest = i == 0 || i == bezier->degree ? &outer : &inner;
        *farthest = greater(*farthest, vec3_dot(offset, offset));
    }
    return inner <= outer ? sqrt(outer) : lerp(sqrt(outer), sqrt(inner), inner_share(bezier));
}

void bezier_height(const Bezier *bezier, Vec3 origin, Vec3 direction, double *coefficients) {
    for (size_t i = 0; i <= bezier->degree; i++)
        coefficients[i] = vec3_dot(control_lift(bezier->controls[i], origin).xyz, direction);
}

size_t bezier_rise(const Bezier *bezier, Vec3 direction, double *coefficients) {
    size_t degree = bezier->degree;
    double height[MAX_ORDER];
    bezier_height(bezier, bezier_start(bezier), direction, height);
    if (!controls_are_rational(bezier->controls, degree + 1)) {
        bernstein_derivative(height, degree, coefficients);
        return degree - 1;
    }

    // The quotient rule's numerator: h' w - h w'.
    double rise[MAX_ORDER], weight[MAX_ORDER], weight_rise[MAX_ORDER];
    for (size_t i = 0; i <= degree; i++)
        weight[i] = bezier->controls[i].weight / bezier->controls[0].weight;
    bernstein_derivative(height, degree, rise);
    bernstein_derivative(weight, degree, weight_rise);
    memset(coefficients, 0, 2 * degree * sizeof *coefficients);
    bernstein_add_product(rise, degree - 1, weight, degree, 1, coefficients);
    bernstein_add_product(height, degree, weight_rise, degree - 1, -1, coefficients);
    return 2 * degree - 1;
}

size_t bezier_extrema(const Bezier *bezier, Vec3 direction, double *roots) {
    double rise[2 * MAX_DEGREE];
    return bernstein_roots(rise, bezier_rise(bezier, direction, rise), roots);
}

double bezier_weight_spread(const Bezier *bezier) {
    Interval weights = interval_empty();
    for (size_t i = 0; i <= bezier->degree; i++)
        weights = interval_include(weights, bezier->controls[i].weight);
    return weights.high / weights.low;
}

// The difference of two rational pieces is itself one, so its controls bound it.
double bezier_gap(const Bezier *a, const Bezier *b) {
    double row_a[MAX_ORDER], row_b[MAX_ORDER], gap = 0;
    binomial_row(a->degree, row_a);
    binomial_row(b->degree, row_b);
    for (size_t k = 0; k <= a->degree + b->degree; k++) {
        Vec4 sum = {0};
        for (size_t j = k > a->degree ? k - a->degree : 0; j <= size_min(k, b->degree); j++)
            sum = vec4_add_scaled(sum, control_lift(a->controls[k - j], b->controls[j].point),
                                  row_a[k - j] * row_b[j] * b->controls[j].weight);
        gap = greater(gap, vec3_length(sum.xyz) / sum.w);
    }
    return gap;
}
