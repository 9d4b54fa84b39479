// Four values side by side, in the vector extensions of GCC and Clang. The functions mirror those
// of vec.h operation for operation, which is what keeps the paths equal to the bit.
//
// A loop is written once, as LANEWISE functions. Inlined into a plain function it is the portable
// path, and inlined into a WITH_AVX2 one it is compiled again for those instructions.
#pragma once

#include "geometry/math/vec.h"
#include "geometry/math/vector_path.h"

#define LANE_COUNT 4

#define LANEWISE static inline __attribute__((always_inline))

#ifdef __x86_64__
#define WITH_AVX2 __attribute__((target("avx2")))
#else
#define WITH_AVX2
#endif

typedef double Lanes __attribute__((vector_size(LANE_COUNT * sizeof(double)), aligned(8)));

// What comparing Lanes gives: all ones where true, and 0 where false.
typedef int64_t LaneMask __attribute__((vector_size(sizeof(Lanes)), aligned(8)));

typedef struct Lanes3 {
    Lanes x, y, z;
} Lanes3;

// A homogeneous point in each lane.
typedef struct Lanes4 {
    Lanes3 xyz;
    Lanes w;
} Lanes4;

// Where the group of lanes from `index` on starts, among at least LANE_COUNT items. The last
// group steps back over items already done, rather than past the end.
static inline size_t lanes_start(size_t index, size_t end) {
    return size_min(index, end - LANE_COUNT);
}

LANEWISE Lanes lanes_of(double value) {
    return (Lanes){value, value, value, value};
}

LANEWISE Lanes lanes_load(const double *values) {
    return *(const Lanes *)values;
}

LANEWISE Lanes lanes_sqrt(Lanes a) {
    Lanes root = a;
    for (int lane = 0; lane < LANE_COUNT; lane++)
        root[lane] = sqrt(a[lane]);
    return root;
}

LANEWISE Lanes3 lanes3_of(Vec3 a) {
    return (Lanes3){lanes_of(a.x), lanes_of(a.y), lanes_of(a.z)};
}

LANEWISE void lanes3_store(Vec3 *points, Lanes3 a) {
    points[0] = (Vec3){a.x[0], a.y[0], a.z[0]};
    points[1] = (Vec3){a.x[1], a.y[1], a.z[1]};
    points[2] = (Vec3){a.x[2], a.y[2], a.z[2]};
    points[3] = (Vec3){a.x[3], a.y[3], a.z[3]};
}

LANEWISE Lanes3 lanes3_add(Lanes3 a, Lanes3 b) {
    return (Lanes3){a.x + b.x, a.y + b.y, a.z + b.z};
}

LANEWISE Lanes3 lanes3_scale(Lanes3 a, Lanes factor) {
    return (Lanes3){a.x * factor, a.y * factor, a.z * factor};
}

LANEWISE Lanes3 lanes3_add_scaled(Lanes3 a, Lanes3 b, Lanes factor) {
    return lanes3_add(a, lanes3_scale(b, factor));
}

LANEWISE Lanes lanes3_dot(Lanes3 a, Lanes3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

LANEWISE Lanes3 lanes3_cross(Lanes3 a, Lanes3 b) {
    return (Lanes3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

LANEWISE Lanes4 lanes4_of(Vec3 xyz, double w) {
    return (Lanes4){lanes3_of(xyz), lanes_of(w)};
}

LANEWISE Lanes4 lanes4_scale(Lanes4 a, Lanes factor) {
    return (Lanes4){lanes3_scale(a.xyz, factor), a.w * factor};
}

LANEWISE Lanes4 lanes4_add_scaled(Lanes4 a, Lanes4 b, Lanes factor) {
    return (Lanes4){lanes3_add_scaled(a.xyz, b.xyz, factor), a.w + b.w * factor};
}
