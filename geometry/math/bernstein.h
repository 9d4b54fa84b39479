// Polynomials on [0, 1] by their Bernstein coefficients; one of degree n has n + 1.
#pragma once

#include "geometry/base/scalar.h"

// The highest degree of a curve, or of a surface in one direction.
#define MAX_DEGREE 64

// Products of a few such polynomials arise from derivatives of rational curves.
#define MAX_BERNSTEIN_DEGREE ((size_t)4 * MAX_DEGREE)

// Writes row n of Pascal's triangle: n + 1 numbers.
void binomial_row(size_t n, double *row);

// Writes the values at t of all the basis polynomials of a degree.
void bernstein_basis(size_t degree, double t, double *values);

double bernstein_evaluate(const double *coefficients, size_t degree, double t);

// Writes the derivative, whose degree is one less. The arrays may be the same.
void bernstein_derivative(const double *coefficients, size_t degree, double *derivative);

// Adds `factor` times the product of a and b to `sum`, whose degree is the sum of theirs.
void bernstein_add_product(const double *a, size_t degree_a, const double *b, size_t degree_b,
                           double factor, double *sum);

// Writes the places where the polynomial crosses zero or is exactly zero, in rising order, and
// returns their number, at most `degree`. The zero polynomial has none.
size_t bernstein_roots(const double *coefficients, size_t degree, double *roots);
