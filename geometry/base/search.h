// Searching a list of numbers that never fall.
#pragma once

#include "geometry/base/scalar.h"

// The last of `count` indices whose number is at most x; 0 if there is none.
static inline size_t last_at_most(const double *numbers, size_t count, double x) {
    size_t low = 0, high = count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(numbers[middle] <= x ? &low : &high) = middle;
    }
    return low;
}
