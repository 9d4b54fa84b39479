// Arithmetic on single numbers.
#pragma once

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PI 3.14159265358979323846

// The largest magnitude of any input, so that products of six of them stay finite.
#define MAX_MAGNITUDE 1e50

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef struct Interval {
    double low, high;
} Interval;

// Unlike fmin and fmax, these compile to one instruction. Given a NaN they return `b`.
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double x, double low, double high) {
    return lesser(greater(x, low), high);
}

static inline size_t size_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t size_max(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline double square(double x) {
    return x * x;
}

// Exact at t = 0, at t = 1, and when a equals b.
static inline double lerp(double a, double b, double t) {
    return t == 1 ? b : a + t * (b - a);
}

static inline bool signs_differ(double a, double b) {
    return (a < 0 && b > 0) || (a > 0 && b < 0);
}

// The sign of a - b, for sorting.
static inline int compare_numbers(double a, double b) {
    return (a > b) - (a < b);
}

static inline double interval_width(Interval interval) {
    return interval.high - interval.low;
}

static inline double interval_at(Interval interval, double share) {
    return lerp(interval.low, interval.high, share);
}

// The inverse of interval_at.
static inline double interval_share(Interval interval, double x) {
    return (x - interval.low) / interval_width(interval);
}

static inline double interval_clamp(Interval interval, double x) {
    return clamp(x, interval.low, interval.high);
}

static inline Interval interval_empty(void) {
    return (Interval){INFINITY, -INFINITY};
}

static inline Interval interval_between(double a, double b) {
    return (Interval){lesser(a, b), greater(a, b)};
}

static inline Interval interval_include(Interval interval, double x) {
    return (Interval){lesser(interval.low, x), greater(interval.high, x)};
}

// The size of its largest number.
static inline double interval_magnitude(Interval interval) {
    return greater(-interval.low, interval.high);
}

// The inverse of interval_at, for both ends of a part.
static inline Interval interval_shares(Interval whole, Interval part) {
    return (Interval){interval_share(whole, part.low), interval_share(whole, part.high)};
}
