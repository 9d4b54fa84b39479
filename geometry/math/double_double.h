// Numbers of about 106 bits, each held as the sum of two doubles: Dekker, "A floating-point
// technique for extending the available precision" (1971). A sum's error is relative to its terms.
#pragma once

#include "geometry/math/vec.h"

typedef struct DoubleDouble {
    double high, low; // `high` is the sum, rounded
} DoubleDouble;

typedef struct DoubleDouble3 {
    DoubleDouble x, y, z;
} DoubleDouble3;

// Exact.
static inline DoubleDouble dd_sum(double a, double b) {
    double sum = a + b, taken = sum - a;
    return (DoubleDouble){sum, (a - (sum - taken)) + (b - taken)};
}

static inline DoubleDouble dd_add(DoubleDouble a, DoubleDouble b) {
    DoubleDouble sum = dd_sum(a.high, b.high);
    return dd_sum(sum.high, sum.low + (a.low + b.low));
}

static inline DoubleDouble dd_sub(DoubleDouble a, DoubleDouble b) {
    return dd_add(a, (DoubleDouble){-b.high, -b.low});
}

static inline DoubleDouble dd_mul(DoubleDouble a, DoubleDouble b) {
    double product = a.high * b.high;
    double rest = fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
    double sum = product + rest;
    return (DoubleDouble){sum, rest - (sum - product)};
}

static inline DoubleDouble dd_div(DoubleDouble a, DoubleDouble b) {
    double quotient = a.high / b.high;
    return dd_sum(quotient, dd_sub(a, dd_mul(b, (DoubleDouble){quotient, 0})).high / b.high);
}

static inline int dd_compare(DoubleDouble a, DoubleDouble b) {
    return a.high != b.high ? compare_numbers(a.high, b.high) : compare_numbers(a.low, b.low);
}

// a d - b c
static inline DoubleDouble dd_determinant(DoubleDouble a, DoubleDouble b, DoubleDouble c,
                                          DoubleDouble d) {
    return dd_sub(dd_mul(a, d), dd_mul(b, c));
}

static inline DoubleDouble dd_vec_at(const DoubleDouble3 *a, int axis) {
    return axis == 0 ? a->x : axis == 1 ? a->y : a->z;
}

static inline Vec3 dd_vec_round(const DoubleDouble3 *a) {
    return (Vec3){a->x.high, a->y.high, a->z.high};
}

// Exact.
static inline DoubleDouble3 dd_vec_sum(Vec3 a, Vec3 b) {
    return (DoubleDouble3){dd_sum(a.x, b.x), dd_sum(a.y, b.y), dd_sum(a.z, b.z)};
}

static inline DoubleDouble3 dd_vec_sub(const DoubleDouble3 *a, const DoubleDouble3 *b) {
    return (DoubleDouble3){dd_sub(a->x, b->x), dd_sub(a->y, b->y), dd_sub(a->z, b->z)};
}

static inline DoubleDouble3 dd_vec_lerp(const DoubleDouble3 *a, const DoubleDouble3 *b,
                                        DoubleDouble t) {
    DoubleDouble3 step = dd_vec_sub(b, a);
    return (DoubleDouble3){dd_add(a->x, dd_mul(step.x, t)), dd_add(a->y, dd_mul(step.y, t)),
                           dd_add(a->z, dd_mul(step.z, t))};
}

static inline DoubleDouble dd_vec_dot(const DoubleDouble3 *a, const DoubleDouble3 *b) {
    return dd_add(dd_add(dd_mul(a->x, b->x), dd_mul(a->y, b->y)), dd_mul(a->z, b->z));
}

static inline DoubleDouble3 dd_vec_cross(const DoubleDouble3 *a, const DoubleDouble3 *b) {
    return (DoubleDouble3){dd_determinant(a->y, a->z, b->y, b->z),
                           dd_determinant(a->z, a->x, b->z, b->x),
                           dd_determinant(a->x, a->y, b->x, b->y)};
}
