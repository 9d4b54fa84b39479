// Seeded pseudo-random numbers: SplitMix64, from Steele, Lea and Flood, "Fast splittable
// pseudorandom number generators" (2014).
#pragma once

#include "geometry/base/scalar.h"

typedef struct Random {
    uint64_t state; // any seed will do
} Random;

// A one-to-one scramble in which every input bit affects every output bit.
static inline uint64_t hash_bits(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

static inline uint64_t random_bits(Random *random) {
    return hash_bits(random->state += 0x9e3779b97f4a7c15U);
}

static inline double random_between(Random *random, double low, double high) {
    return lerp(low, high, (double)(random_bits(random) >> 11) * 0x1p-53);
}

static inline size_t random_below(Random *random, size_t count) {
    return (size_t)(random_bits(random) % count);
}
