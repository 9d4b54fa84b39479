#include "geometry/brep/net.h"

// Narrows `lines` curves at once, as controls_narrow does one. Control i of line k is at
// i * stride + k * step.
typedef struct Lines {
    size_t degree, stride, count, step;
} Lines;

static inline void mix_lines(Vec4 *to, const Vec4 *a, const Vec4 *b, double t, Lines lines) {
    for (size_t k = 0; k < lines.count * lines.step; k += lines.step)
        to[k] = vec4_mix(a[k], b[k], t);
}

static inline void narrow_lines(Vec4 *net, Lines lines, Interval part) {
    size_t stride = lines.stride;
    for (size_t level = 1; part.high < 1 && level <= lines.degree; level++)
        for (Vec4 *at = net + lines.degree * stride; at >= net + level * stride; at -= stride)
            mix_lines(at, at - stride, at, part.high, lines);
    for (size_t level = lines.degree; part.low > 0 && level > 0; level--)
        for (Vec4 *at = net; at < net + level * stride; at += stride)
            mix_lines(at, at, at + stride, part.low / part.high, lines);
}

// Turns degree + 1 controls into the 2 degree + 1 of the two halves.
static inline void halve_lines(Vec4 *net, Lines lines) {
    size_t stride = lines.stride, degree = lines.degree;
    for (size_t level = 1; level <= degree; level++) {
        Vec4 *last = net + degree * stride;
        mix_lines(net + (2 * degree + 1 - level) * stride, last, last, 0, lines);
        for (Vec4 *at = last; at >= net + level * stride; at -= stride)
            mix_lines(at, at - stride, at, 0.5, lines);
    }
}

Vec4 *net_narrow(Workspace *workspace, const Patch *patch, Interval u, Interval v) {
    size_t rows = patch->degree_u + 1, columns = patch->degree_v + 1;
    size_t stride = halved_order(patch->degree_v);
    if (!ARRAY_RESERVE(workspace->ctx, &workspace->net, halved_order(patch->degree_u) * stride))
        return NULL;
    Vec4 *net = workspace->net.items;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            net[i * stride + j] =
                control_lift(patch->controls[i * columns + j], patch->controls[0].point);
    narrow_lines(net, (Lines){patch->degree_u, stride, columns, 1}, u);
    narrow_lines(net, (Lines){patch->degree_v, 1, rows, stride}, v);
    return net;
}

void net_halve(Vec4 *net, const Patch *patch) {
    size_t p = patch->degree_u, q = patch->degree_v, rows = halved_order(p),
           columns = halved_order(q);
    if (rows > p + 1) halve_lines(net, (Lines){p, columns, q + 1, 1});
    if (columns > q + 1) halve_lines(net, (Lines){q, 1, rows, columns});
}
