// Reads the degree and knots of a B-spline, for a curve or for one direction of a surface.
#pragma once

#include "api/read/node.h"
#include "geometry/curve/basis.h"

typedef struct BasisFields {
    Node degree, knots, multiplicities, closed;
} BasisFields;

// Whether so many of a spline's last points, or rows of them, repeat as many of its first.
typedef bool WrapTest(const void *points, size_t repeats);

typedef struct BasisPoints {
    size_t count; // at least 2
    const void *data;
    WrapTest *wraps;
} BasisPoints;

// A closed basis has `degree` more functions than there are points, which wrap round. But CAD
// systems also flag as closed a spline that is whole as listed: its knots are clamped, or its
// points wrap already. That gets the open basis, and `*must_close` is set.
MUST_CHECK bool read_basis(const BasisFields *fields, BasisPoints points, Basis *basis,
                           bool *must_close);
