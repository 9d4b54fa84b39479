// Evaluation follows de Boor, "On calculating with B-splines" (1972). Changes of basis use the
// Oslo algorithm of Cohen, Lyche and Riesenfeld (1980), which is that same recurrence with another
// argument at each level: the blossom of Ramshaw (1987).
#include "geometry/curve/basis.h"

#include <string.h>

size_t basis_piece_count(const Basis *basis) {
    size_t pieces = 0;
    for (size_t span = basis->degree; span < basis->count; span++)
        pieces += basis->knots[span] < basis->knots[span + 1];
    return pieces;
}

size_t basis_find_span(const Basis *basis, double t) {
    Interval domain = basis_domain(basis);
    t = greater(t, domain.low);
    size_t low = basis->degree, high = basis->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        double knot = basis->knots[middle];
        *(knot <= t && knot < domain.high ? &low : &high) = middle;
    }
    return low;
}

// Turns the `level` functions of one degree less that are in play into the level + 1 of degree
// `level`. `knots` points at the span's start.
static void raise_values(const double *knots, size_t level, double t, double *values) {
    double carried = 0;
    for (size_t i = 0; i < level; i++) {
        double right = knots[i + 1], left = *(knots + i + 1 - level);
        double value = values[i], rising = (t - left) / (right - left);
        values[i] = carried + (1 - rising) * value;
        carried = rising * value;
    }
    values[level] = carried;
}

// The same step, which also differentiates.
static void raise_slopes(const double *knots, size_t level, double *values) {
    double carried = 0;
    for (size_t i = 0; i < level; i++) {
        double slope = (double)level * values[i] / (knots[i + 1] - *(knots + i + 1 - level));
        values[i] = carried - slope;
        carried = slope;
    }
    values[level] = carried;
}

void basis_evaluate(const Basis *basis, size_t span, double t, size_t orders, double *values) {
    size_t degree = basis->degree, width = degree + 1;
    const double *knots = basis->knots + span;
    values[0] = 1;
    for (size_t level = 1; level <= degree; level++) {
        // Derivative k starts from the functions of k degrees less.
        size_t order = width - level;
        if (order <= orders) {
            double *row = memcpy(values + order * width, values, level * sizeof *values);
            for (size_t next = level; next <= degree; next++)
                raise_slopes(knots, next, row);
        }
        raise_values(knots, level, t, values);
    }
    if (orders > degree)
        memset(values + width * width, 0, (orders - degree) * width * sizeof *values);
}

void basis_gains(const Basis *basis, size_t span, double t, size_t orders, double *gains) {
    size_t width = basis->degree + 1;
    double values[MAX_ORDER * MAX_ORDER];
    basis_evaluate(basis, span, t, orders, values);
    for (size_t order = 0; order <= orders; order++) {
        gains[order] = 0;
        for (size_t i = 0; i < width; i++)
            gains[order] += fabs(values[order * width + i]);
    }
}

// The blossom of a raised degree is the mean of the blossom over every choice of `degree` of its
// arguments. means[level] holds that mean for `level` of the arguments taken so far.
static void mean_blossom(const double *knots, size_t degree, const double *arguments, size_t count,
                         double *shares) {
    double means[MAX_ORDER][MAX_ORDER];
    for (size_t level = 0; level <= degree; level++)
        memset(means[level], 0, (level + 1) * sizeof(double));
    means[0][0] = 1;
    for (size_t taken = 1; taken <= count; taken++) {
        for (size_t level = size_min(taken, degree); level > 0 && level + count >= degree + taken;
             level--) {
            memcpy(shares, means[level - 1], level * sizeof *shares);
            raise_values(knots, level, arguments[taken - 1], shares);
            for (size_t i = 0; i <= level; i++)
                means[level][i] = lerp(means[level][i], shares[i], (double)level / (double)taken);
        }
    }
    memcpy(shares, means[degree], (degree + 1) * sizeof *shares);
}

size_t basis_transfer_shares(const Basis *from, const Basis *to, size_t index, double *shares) {
    size_t span = basis_find_span(from, to->knots[index]);
    const double *arguments = to->knots + index + 1;
    if (to->degree > from->degree) {
        mean_blossom(from->knots + span, from->degree, arguments, to->degree, shares);
    } else {
        shares[0] = 1;
        for (size_t level = 1; level <= from->degree; level++)
            raise_values(from->knots + span, level, arguments[level - 1], shares);
    }
    return span - from->degree;
}

Control basis_transfer(const Basis *from, const Control *controls, size_t stride, const Basis *to,
                       size_t index) {
    double shares[MAX_ORDER];
    size_t first = basis_transfer_shares(from, to, index, shares);
    return controls_blend(controls + first * stride, stride, shares, from->degree + 1);
}

static double *repeat(double *knots, double value, size_t times) {
    for (size_t i = 0; i < times; i++)
        knots[i] = value;
    return knots + times;
}

bool basis_restrict(Context *ctx, const Basis *basis, Interval range, size_t degree,
                    Basis *restricted) {
    size_t raise = degree - basis->degree;
    size_t first = basis_find_span(basis, range.low), last = basis_find_span(basis, range.high);
    double *knots = NEW(ctx, double, 2 * (degree + 1) + (last - first) * (raise + 1));
    if (!knots) return false;

    // Each inner knot repeats once more for each added degree, which keeps its continuity.
    double *end = repeat(knots, range.low, degree + 1);
    for (size_t i = first + 1; i <= last && basis->knots[i] < range.high; i++)
        end = repeat(end, basis->knots[i], basis->knots[i] == end[-1] ? 1 : 1 + raise);
    repeat(end, range.high, degree + 1);
    *restricted = (Basis){degree, (size_t)(end - knots), knots};
    return true;
}

bool basis_remap(Context *ctx, const Basis *basis, Interval range, Basis *mapped) {
    Interval domain = basis_domain(basis);
    size_t count = basis_knot_count(basis);
    double *knots = NEW(ctx, double, count);
    if (!knots) return false;
    for (size_t i = 0; i < count; i++) {
        knots[i] = interval_at(range, interval_share(domain, basis->knots[i]));
        if (i > 0 && basis->knots[i] > basis->knots[i - 1] && knots[i] <= knots[i - 1])
            return FAIL(ctx, STATUS_INVALID,
                        "the knots %.17g and %.17g are too close to stay apart on [%g, %g]",
                        basis->knots[i - 1], basis->knots[i], range.low, range.high);
    }
    *mapped = (Basis){basis->degree, basis->count, knots};
    return true;
}

Basis basis_bezier(size_t degree, Interval range, double *knots) {
    repeat(repeat(knots, range.low, degree + 1), range.high, degree + 1);
    return (Basis){degree, degree + 1, knots};
}

bool basis_of_pieces(Context *ctx, size_t degree, const double *breaks, size_t count,
                     Basis *basis) {
    double *knots = NEW(ctx, double, (count + 1) * degree + 2);
    *basis = (Basis){degree, count * degree + 1, knots};
    for (size_t i = 0; knots && i < basis_knot_count(basis); i++) {
        size_t joint = i == 0 ? 0 : size_min((i - 1) / degree, count);
        knots[i] = breaks ? breaks[joint] : (double)joint;
    }
    return knots;
}
