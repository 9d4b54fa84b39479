// The steps that every way of evaluating a surface shares.
#pragma once

#include "geometry/curve/control.h"

// A point with its partial derivatives.
typedef struct SurfaceJet {
    Vec3 point, du, dv, duu, duv, dvv;
} SurfaceJet;

// Which of the basis functions weighs most. Sums are taken as offsets from its control.
static inline size_t largest_of(const double *values, size_t count) {
    size_t largest = 0;
    for (size_t i = 1; i < count; i++)
        if (values[i] > values[largest]) largest = i;
    return largest;
}

// The controls in play at a point, with their basis functions as basis_evaluate writes them.
typedef struct NetBlend {
    const Control *net;
    size_t rows, columns, stride;
    const double *along_u, *along_v;
} NetBlend;

SurfaceJet net_jet(const NetBlend *blend, size_t order);

// The quotient rule. sums[a][b] is the homogeneous surface, as an offset from `origin`,
// differentiated a times in u and b times in v, for a + b up to `order`. It is overwritten.
static inline __attribute__((always_inline)) SurfaceJet jet_from_sums(Vec4 sums[3][3], Vec3 origin,
                                                                      size_t order) {
    double inverse = 1 / sums[0][0].w;
    Vec3 offset = vec3_scale(sums[0][0].xyz, inverse);
    SurfaceJet jet = {.point = vec3_add(origin, offset)};
    if (order < 1) return jet;

// With the origin moved onto the point, the point's own terms drop out.
#pragma GCC unroll 3
    for (size_t a = 0; a <= order; a++)
#pragma GCC unroll 3
        for (size_t b = a == 0; b <= order - a; b++)
            sums[a][b].xyz =
                vec3_scale(vec3_add_scaled(sums[a][b].xyz, offset, -sums[a][b].w), inverse);
    jet.du = sums[1][0].xyz;
    jet.dv = sums[0][1].xyz;
    if (order < 2) return jet;

    double wu = sums[1][0].w * inverse, wv = sums[0][1].w * inverse;
    jet.duu = vec3_add_scaled(sums[2][0].xyz, jet.du, -2 * wu);
    jet.dvv = vec3_add_scaled(sums[0][2].xyz, jet.dv, -2 * wv);
    jet.duv = vec3_add_scaled(vec3_add_scaled(sums[1][1].xyz, jet.du, -wv), jet.dv, -wu);
    return jet;
}
