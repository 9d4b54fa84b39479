// Distances along a curve. A gap has no length.
#pragma once

#include "geometry/curve/simple_arcs.h"

typedef struct Ruler {
    Sections sections;
    double *marks; // the length before each section, then the whole length
} Ruler;

MUST_CHECK bool ruler_build(Context *ctx, const Curve *curve, Ruler *ruler);

static inline double ruler_length(const Ruler *ruler) {
    return ruler->marks[ruler->sections.count];
}

// Replaces each of `count` distances from the start by the parameter there.
MUST_CHECK bool ruler_parameters(Context *ctx, const Ruler *ruler, double *values, size_t count);

// The length of a piece from section_piece, between two shares of it.
MUST_CHECK bool section_length(Context *ctx, const Bezier *piece, Interval shares, double *length);
