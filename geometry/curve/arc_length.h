// Distances along a curve. A gap has no length.
#pragma once

#include "geometry/curve/simple_arcs.h"

typedef struct ArcLengthTable {
    SimpleArcs arcs;
    double *marks; // the length before each arc, then the whole length
} ArcLengthTable;

MUST_CHECK bool arc_length_build(Context *ctx, const Curve *curve, ArcLengthTable *lengths);

static inline double arc_length_length(const ArcLengthTable *lengths) {
    return lengths->marks[lengths->arcs.count];
}

// Replaces each of `count` distances from the start by the parameter there.
MUST_CHECK bool arc_length_parameters(Context *ctx, const ArcLengthTable *lengths, double *values,
                                      size_t count);

// The length of a piece from simple_arc_piece, between two shares of it.
MUST_CHECK bool simple_arc_length(Context *ctx, const Bezier *piece, Interval shares,
                                  double *length);
