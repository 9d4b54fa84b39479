// A curve's pieces in the simpler forms that other notations can hold.
#pragma once

#include "geometry/curve/arc.h"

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

// Lowers the degree of a piece that is a line or a conic to rounding. Others are left alone.
void bezier_simplify(Bezier *piece);

// Whether a piece in the xy plane is an elliptical arc that SVG's form can hold to full accuracy.
bool bezier_as_arc(const Bezier *piece, EndpointArc *arc);
