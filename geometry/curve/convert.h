// A curve's pieces as polynomial cubics, which most other notations can hold.
#pragma once

#include "geometry/curve/curve.h"

// Is given each piece in turn.
typedef bool PieceSink(Context *ctx, void *data, const Bezier *piece);

typedef struct Conversion {
    double tolerance;
    PieceSink *sink;
    void *data;
    double error_bound; // raised by each approximation, and 0 while all is exact to rounding
} Conversion;

// Gives the sink polynomial cubics that run from end to end of the piece within the tolerance. They
// share its tangents where they meet, unless its weights are very uneven.
MUST_CHECK bool convert_to_cubics(Context *ctx, const Bezier *piece, Conversion *conversion);
