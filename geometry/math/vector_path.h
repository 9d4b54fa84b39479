// The ways in which the hottest loops can run. Each does the same arithmetic in the same order, so
// that all give the same bits and the choice can be left to the processor at hand.
#pragma once

typedef enum VectorPath {
    PATH_PLAIN,    // one value at a time: the version that defines the result
    PATH_PORTABLE, // the vectors that every processor of the target has, such as SSE2 or NEON
    PATH_AVX2,
} VectorPath;

// Every path up to this one can run here.
static inline VectorPath fastest_path(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) return PATH_AVX2;
#endif
    return PATH_PORTABLE;
}
