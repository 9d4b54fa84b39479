// Triangular Bezier patches, in their own parameters (u, v) with u + v <= 1.
#pragma once

#include "geometry/surface/surface.h"

// A net of degree n lists row i = 0 to n, each with its controls j = 0 to n - i.
static inline size_t triangle_index(size_t degree, size_t i, size_t j) {
    return i * (2 * degree + 3 - i) / 2 + j;
}

static inline size_t triangle_control_count(size_t degree) {
    return triangle_index(degree, degree + 1, 0);
}

// The surface keeps `net`, in which control (i, j) weighs u^i v^j (1 - u - v)^(n - i - j).
MUST_CHECK bool surface_triangle(Context *ctx, const Control *net, size_t degree, Surface *surface);

// The part of a triangular patch over a quadrilateral, as a tensor-product patch on the unit
// square. The corners are in the order of a patch's controls, and may coincide.
MUST_CHECK bool triangle_part(Context *ctx, const Surface *triangle, const Vec2 corners[4],
                              Surface *part);

// Like surface_jet, but in the parameters of the surface as it was described.
SurfaceJet surface_outer_jet(const Surface *surface, Vec2 uv, size_t order);
