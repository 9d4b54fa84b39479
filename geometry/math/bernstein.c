// Roots are isolated by subdivision, since a polynomial has no more of them than its coefficients
// have changes of sign: Lane and Riesenfeld, "Bounds on a polynomial" (1981).
#include "geometry/math/bernstein.h"

#include <string.h>

#define MAX_COEFFICIENTS (MAX_BERNSTEIN_DEGREE + 1)

void binomial_row(size_t n, double *row) {
    row[0] = 1;
    for (size_t k = 1; k <= n; k++)
        row[k] = 2 * k > n ? row[n - k] : row[k - 1] * (double)(n + 1 - k) / (double)k;
}

void bernstein_basis(size_t degree, double t, double *values) {
    values[0] = 1;
    for (size_t level = 1; level <= degree; level++) {
        values[level] = t * values[level - 1];
        for (size_t i = level - 1; i > 0; i--)
            values[i] = (1 - t) * values[i] + t * values[i - 1];
        values[0] *= 1 - t;
    }
}

// De Casteljau's algorithm. `right` starts as the polynomial, and ends as its part above t.
static void split(double *right, size_t degree, double t, double *left) {
    for (size_t level = 0; level <= degree; level++) {
        left[level] = right[0];
        for (size_t i = 0; i < degree - level; i++)
            right[i] = (1 - t) * right[i] + t * right[i + 1];
    }
}

double bernstein_evaluate(const double *coefficients, size_t degree, double t) {
    double left[MAX_COEFFICIENTS], right[MAX_COEFFICIENTS];
    memcpy(right, coefficients, (degree + 1) * sizeof *right);
    split(right, degree, t, left);
    return right[0];
}

void bernstein_derivative(const double *coefficients, size_t degree, double *derivative) {
    for (size_t i = 0; i < degree; i++)
        derivative[i] = (double)degree * (coefficients[i + 1] - coefficients[i]);
}

void bernstein_add_product(const double *a, size_t degree_a, const double *b, size_t degree_b,
                           double factor, double *sum) {
    double row_a[MAX_COEFFICIENTS], row_b[MAX_COEFFICIENTS], row_sum[MAX_COEFFICIENTS];
    binomial_row(degree_a, row_a);
    binomial_row(degree_b, row_b);
    binomial_row(degree_a + degree_b, row_sum);
    for (size_t i = 0; i <= degree_a; i++)
        for (size_t j = 0; j <= degree_b; j++)
            sum[i + j] += factor * a[i] * b[j] * (row_a[i] * row_b[j] / row_sum[i + j]);
}

// Counts the changes of sign, and gives the last coefficient that is not zero.
static size_t count_sign_changes(const double *coefficients, size_t degree, double *last) {
    size_t changes = 0;
    *last = 0;
    for (size_t i = 0; i <= degree; i++) {
        if (coefficients[i] == 0) continue;
        changes += *last != 0 && (*last < 0) != (coefficients[i] < 0);
        *last = coefficients[i];
    }
    return changes;
}

// The one crossing inside (0, 1), by Newton's method kept within a shrinking bracket.
static double single_root(const double *coefficients, size_t degree, bool rising) {
    double slope[MAX_COEFFICIENTS], t = 0.5;
    bernstein_derivative(coefficients, degree, slope);
    Interval bracket = {0, 1};
    for (int step = 0; step < 128 && interval_width(bracket) > DBL_EPSILON; step++) {
        double value = bernstein_evaluate(coefficients, degree, t);
        if (value == 0) break;
        *((value > 0) == rising ? &bracket.high : &bracket.low) = t;
        double next = t - value / bernstein_evaluate(slope, degree - 1, t);
        if (fabs(next - t) <= DBL_EPSILON) return interval_clamp(bracket, next);
        bool trusted = step < 64 && next > bracket.low && next < bracket.high;
        t = trusted ? next : interval_at(bracket, 0.5);
    }
    return t;
}

typedef struct Roots {
    double *values;
    size_t count, capacity;
} Roots;

static void add_root(Roots *roots, double t) {
    if (roots->count < roots->capacity) roots->values[roots->count++] = t;
}

// Finds the roots strictly inside `range`, over which the coefficients describe the polynomial.
static void isolate(const double *coefficients, size_t degree, Interval range, Roots *roots) {
    double last = 0, middle = interval_at(range, 0.5);
    size_t changes = count_sign_changes(coefficients, degree, &last);
    if (changes == 0) return;
    if (changes == 1) {
        add_root(roots, interval_at(range, single_root(coefficients, degree, last > 0)));
    } else if (interval_width(range) <= 4 * DBL_EPSILON) {
        add_root(roots, middle);
    } else {
        double left[MAX_COEFFICIENTS], right[MAX_COEFFICIENTS];
        memcpy(right, coefficients, (degree + 1) * sizeof *right);
        split(right, degree, 0.5, left);
        isolate(left, degree, (Interval){range.low, middle}, roots);
        if (right[0] == 0) add_root(roots, middle);
        isolate(right, degree, (Interval){middle, range.high}, roots);
    }
}

size_t bernstein_roots(const double *coefficients, size_t degree, double *roots) {
    double last = 0;
    count_sign_changes(coefficients, degree, &last);
    if (last == 0) return 0;

    Roots found = {.capacity = degree};
    found.values = roots;
    if (coefficients[0] == 0) add_root(&found, 0);
    isolate(coefficients, degree, (Interval){0, 1}, &found);
    if (coefficients[degree] == 0) add_root(&found, 1);
    return found.count;
}
