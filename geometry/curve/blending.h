// The families of functions that blend a curve's data, for looking at by themselves.
#pragma once

#include "geometry/curve/curve.h"

typedef enum BlendingKind {
    BLENDING_BERNSTEIN,
    BLENDING_BSPLINE,
    BLENDING_LAGRANGE,
    BLENDING_HERMITE, // of the start, the end, the start's tangent and the end's
    BLENDING_CATMULL_ROM,
} BlendingKind;

typedef struct Blending {
    BlendingKind kind;
    Basis basis; // for Lagrange polynomials, `knots` holds just their `count` nodes
} Blending;

// A family on [0, 1]. Only Bernstein's takes a degree other than 3.
MUST_CHECK bool blending_on_unit_range(Context *ctx, BlendingKind kind, size_t degree,
                                       Blending *blending);

Interval blending_domain(const Blending *blending);

// Writes every function at each of `count` parameters, then their first `orders` derivatives:
// values[(order * count + i) * basis.count + function].
MUST_CHECK bool blending_sample(Context *ctx, const Blending *blending, const double *t,
                                size_t count, size_t orders, double *values);

// For all kinds but B-splines, writes the coefficients of the powers of t:
// matrix[power * basis.count + function].
MUST_CHECK bool blending_matrix(Context *ctx, const Blending *blending, double *matrix);
