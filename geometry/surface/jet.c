// A homogeneous control fills the lanes of one vector.
#include "geometry/surface/jet.h"

#include "geometry/math/lanes.h"

// `order` is a constant wherever this is inlined, so that its loops unroll.
LANEWISE SurfaceJet blend_net(const NetBlend *blend, size_t order) {
    size_t rows = blend->rows, columns = blend->columns, stride = blend->stride;
    const double *along_u = blend->along_u, *along_v = blend->along_v;
    Vec3 origin =
        blend->net[largest_of(along_u, rows) * stride + largest_of(along_v, columns)].point;

    Lanes sums[3][3] = {0}; // by their order in u, then in v
    for (size_t i = 0; i < rows; i++) {
        Lanes row[3] = {0};
        for (size_t j = 0; j < columns; j++) {
            const Control *control = &blend->net[i * stride + j];
            Lanes offset =
                lanes_load((const double *)control) - (Lanes){origin.x, origin.y, origin.z, 0};
            Lanes lifted = (Lanes){offset[0], offset[1], offset[2], 1} * control->weight;
#pragma GCC unroll 3
            for (size_t b = 0; b <= order; b++)
                row[b] += lifted * along_v[b * columns + j];
        }
#pragma GCC unroll 3
        for (size_t a = 0; a <= order; a++)
#pragma GCC unroll 3
            for (size_t b = 0; b <= order - a; b++)
                sums[a][b] += row[b] * along_u[a * rows + i];
    }
    Vec4 homogeneous[3][3];
#pragma GCC unroll 3
    for (size_t a = 0; a <= order; a++)
#pragma GCC unroll 3
        for (size_t b = 0; b <= order - a; b++)
            homogeneous[a][b] =
                (Vec4){{sums[a][b][0], sums[a][b][1], sums[a][b][2]}, sums[a][b][3]};
    return jet_from_sums(homogeneous, origin, order);
}

LANEWISE SurfaceJet blend_to_order(const NetBlend *blend, size_t order) {
    return order == 0   ? blend_net(blend, 0)
           : order == 1 ? blend_net(blend, 1)
                        : blend_net(blend, 2);
}

WITH_AVX2 static SurfaceJet blend_avx2(const NetBlend *blend, size_t order) {
    return blend_to_order(blend, order);
}

SurfaceJet net_jet(const NetBlend *blend, size_t order) {
    return fastest_path() == PATH_AVX2 ? blend_avx2(blend, order) : blend_to_order(blend, order);
}
