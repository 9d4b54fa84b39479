#include "geometry/surface/jet.h"

// `order` is a constant wherever this is inlined, so that its loops unroll.
static inline __attribute__((always_inline)) SurfaceJet blend_net(const NetBlend *blend,
                                                                  size_t order) {
    size_t rows = blend->rows, columns = blend->columns, stride = blend->stride;
    const double *along_u = blend->along_u, *along_v = blend->along_v;
    Vec3 origin =
        blend->net[largest_of(along_u, rows) * stride + largest_of(along_v, columns)].point;
    Vec4 sums[3][3] = {0}; // by their order in u, then in v
    for (size_t i = 0; i < rows; i++) {
        Vec4 row[3] = {0};
        for (size_t j = 0; j < columns; j++) {
            Vec4 lifted = control_lift(blend->net[i * stride + j], origin);
#pragma GCC unroll 3
            for (size_t b = 0; b <= order; b++)
                row[b] = vec4_add_scaled(row[b], lifted, along_v[b * columns + j]);
        }
#pragma GCC unroll 3
        for (size_t a = 0; a <= order; a++)
#pragma GCC unroll 3
            for (size_t b = 0; b <= order - a; b++)
                sums[a][b] = vec4_add_scaled(sums[a][b], row[b], along_u[a * rows + i]);
    }
    return jet_from_sums(sums, origin, order);
}

SurfaceJet net_jet(const NetBlend *blend, size_t order) {
    return order == 0   ? blend_net(blend, 0)
           : order == 1 ? blend_net(blend, 1)
                        : blend_net(blend, 2);
}
