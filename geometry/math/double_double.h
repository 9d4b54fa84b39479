// Numbers of about 106 bits, each held as the sum of two doubles: Dekker, "A floating-point
// technique for extending the available precision" (1971). A sum's error is relative to its terms.
#pragma once

#include "geometry/math/vec.h"

typedef struct Wide {
    double high, low; // `high` is the sum, rounded
} Wide;

typedef struct WideVec {
    Wide x, y, z;
} WideVec;

// Exact.
static inline Wide wide_sum(double a, double b) {
    double sum = a + b, taken = sum - a;
    return (Wide){sum, (a - (sum - taken)) + (b - taken)};
}

static inline Wide wide_add(Wide a, Wide b) {
    Wide sum = wide_sum(a.high, b.high);
    return wide_sum(sum.high, sum.low + (a.low + b.low));
}

static inline Wide wide_sub(Wide a, Wide b) {
    return wide_add(a, (Wide){-b.high, -b.low});
}

static inline Wide wide_mul(Wide a, Wide b) {
    double product = a.high * b.high;
    double rest = fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
    double sum = product + rest;
    return (Wide){sum, rest - (sum - product)};
}

static inline Wide wide_div(Wide a, Wide b) {
    double quotient = a.high / b.high;
    return wide_sum(quotient, wide_sub(a, wide_mul(b, (Wide){quotient, 0})).high / b.high);
}

static inline int wide_compare(Wide a, Wide b) {
    return a.high != b.high ? compare_numbers(a.high, b.high) : compare_numbers(a.low, b.low);
}

// a d - b c
static inline Wide wide_determinant(Wide a, Wide b, Wide c, Wide d) {
    return wide_sub(wide_mul(a, d), wide_mul(b, c));
}

static inline Wide wide_vec_at(const WideVec *a, int axis) {
    return axis == 0 ? a->x : axis == 1 ? a->y : a->z;
}

static inline Vec3 wide_vec_round(const WideVec *a) {
    return (Vec3){a->x.high, a->y.high, a->z.high};
}

// Exact.
static inline WideVec wide_vec_sum(Vec3 a, Vec3 b) {
    return (WideVec){wide_sum(a.x, b.x), wide_sum(a.y, b.y), wide_sum(a.z, b.z)};
}

static inline WideVec wide_vec_sub(const WideVec *a, const WideVec *b) {
    return (WideVec){wide_sub(a->x, b->x), wide_sub(a->y, b->y), wide_sub(a->z, b->z)};
}

static inline WideVec wide_vec_lerp(const WideVec *a, const WideVec *b, Wide t) {
    WideVec step = wide_vec_sub(b, a);
    return (WideVec){wide_add(a->x, wide_mul(step.x, t)), wide_add(a->y, wide_mul(step.y, t)),
                     wide_add(a->z, wide_mul(step.z, t))};
}

static inline Wide wide_vec_dot(const WideVec *a, const WideVec *b) {
    return wide_add(wide_add(wide_mul(a->x, b->x), wide_mul(a->y, b->y)), wide_mul(a->z, b->z));
}

static inline WideVec wide_vec_cross(const WideVec *a, const WideVec *b) {
    return (WideVec){wide_determinant(a->y, a->z, b->y, b->z),
                     wide_determinant(a->z, a->x, b->z, b->x),
                     wide_determinant(a->x, a->y, b->x, b->y)};
}
