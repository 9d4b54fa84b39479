// Reads the degree and knots of a B-spline, for a curve or for one direction of a surface.
#pragma once

#include "api/read/node.h"
#include "geometry/curve/basis.h"

typedef struct BasisFields {
    Node degree, knots, multiplicities, closed;
} BasisFields;

// `point_count` is at least 2. A closed basis has `degree` more functions than that.
MUST_CHECK bool read_basis(const BasisFields *fields, size_t point_count, Basis *basis);
