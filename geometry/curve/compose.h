// Curves put together piece by piece, and curves on a new parameter.
#pragma once

#include "geometry/base/array.h"
#include "geometry/curve/curve.h"

// Bezier pieces whose ranges follow each other. A zeroed one is empty.
typedef struct Assembly {
    ARRAY(Curve) pieces;
    NumberArray breaks;
} Assembly;

// A piece that starts where the last one ends, to rounding, is joined to it.
MUST_CHECK bool assembly_add(Context *ctx, Assembly *assembly, const Bezier *piece);

MUST_CHECK bool assembly_finish(Context *ctx, const Assembly *assembly, size_t dimension,
                                Curve *curve);

// Values of a new parameter, and those of a curve's own that they stand for. Both rise strictly.
typedef struct Retiming {
    size_t count; // at least 2
    const double *new_t, *old_t;
    bool periodic; // the speed is to be the same at both ends
} Retiming;

// The part of the curve that the retiming spans, on the new parameter. Its shape is exact, and it
// is as smooth as it was, up to the first derivative. Unless the retiming is linear, that doubles
// its degree.
MUST_CHECK bool curve_retime(Context *ctx, const Curve *curve, const Retiming *retiming,
                             Curve *result);
