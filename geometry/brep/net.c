// A homogeneous control fills the lanes of one vector.
#include "geometry/brep/net.h"

#include "geometry/math/lanes.h"

// Narrows `lines` curves at once, as controls_narrow does one. Control i of line k is at
// i * stride + k * step.
typedef struct Lines {
    size_t degree, stride, count, step;
} Lines;

LANEWISE void mix_lines(Vec4 *to, const Vec4 *a, const Vec4 *b, double t, Lines lines) {
    for (size_t k = 0; k < lines.count * lines.step; k += lines.step) {
        Lanes from = lanes_load((const double *)&a[k]);
        *(Lanes *)&to[k] = from + (lanes_load((const double *)&b[k]) - from) * lanes_of(t);
    }
}

LANEWISE void narrow_lines(Vec4 *net, Lines lines, Interval part) {
    size_t stride = lines.stride;
    for (size_t level = 1; part.high < 1 && level <= lines.degree; level++)
        for (Vec4 *at = net + lines.degree * stride; at >= net + level * stride; at -= stride)
            mix_lines(at, at - stride, at, part.high, lines);
    for (size_t level = lines.degree; part.low > 0 && level > 0; level--)
        for (Vec4 *at = net; at < net + level * stride; at += stride)
            mix_lines(at, at, at + stride, part.low / part.high, lines);
}

// Turns degree + 1 controls into the 2 degree + 1 of the two halves.
LANEWISE void halve_lines(Vec4 *net, Lines lines) {
    size_t stride = lines.stride, degree = lines.degree;
    for (size_t level = 1; level <= degree; level++) {
        Vec4 *last = net + degree * stride;
        mix_lines(net + (2 * degree + 1 - level) * stride, last, last, 0, lines);
        for (Vec4 *at = last; at >= net + level * stride; at -= stride)
            mix_lines(at, at - stride, at, 0.5, lines);
    }
}

LANEWISE void narrow(Vec4 *net, const Patch *patch, Interval u, Interval v) {
    size_t rows = patch->degree_u + 1, columns = patch->degree_v + 1;
    size_t stride = halved_order(patch->degree_v);
    Vec3 origin = patch->controls[0].point;
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++) {
            const Control *control = &patch->controls[i * columns + j];
            Lanes offset = (Lanes){control->point.x, control->point.y, control->point.z, 1} -
                           (Lanes){origin.x, origin.y, origin.z, 0};
            *(Lanes *)&net[i * stride + j] = offset * lanes_of(control->weight);
        }
    }
    narrow_lines(net, (Lines){patch->degree_u, stride, columns, 1}, u);
    narrow_lines(net, (Lines){patch->degree_v, 1, rows, stride}, v);
}

WITH_AVX2 static void narrow_avx2(Vec4 *net, const Patch *patch, Interval u, Interval v) {
    narrow(net, patch, u, v);
}

Vec4 *net_narrow(Workspace *workspace, const Patch *patch, Interval u, Interval v) {
    size_t count = halved_order(patch->degree_u) * halved_order(patch->degree_v);
    if (!ARRAY_RESERVE(workspace->ctx, &workspace->net, count)) return NULL;
    if (fastest_path() == PATH_AVX2)
        narrow_avx2(workspace->net.items, patch, u, v);
    else
        narrow(workspace->net.items, patch, u, v);
    return workspace->net.items;
}

LANEWISE void halve(Vec4 *net, const Patch *patch) {
    size_t p = patch->degree_u, q = patch->degree_v, rows = halved_order(p),
           columns = halved_order(q);
    if (rows > p + 1) halve_lines(net, (Lines){p, columns, q + 1, 1});
    if (columns > q + 1) halve_lines(net, (Lines){q, 1, rows, columns});
}

WITH_AVX2 static void halve_avx2(Vec4 *net, const Patch *patch) {
    halve(net, patch);
}

void net_halve(Vec4 *net, const Patch *patch) {
    if (fastest_path() == PATH_AVX2)
        halve_avx2(net, patch);
    else
        halve(net, patch);
}
