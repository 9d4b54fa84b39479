// A curve that is monotone in x, read as the graph of a function.
#pragma once

#include "geometry/curve/curve.h"

typedef struct Graph {
    Curve curve;
    double sign;     // 1 if x rises along the curve, and -1 if it falls
    Interval range;  // of x
    double rounding; // in x
    size_t count;    // of pieces
    size_t *spans;
    double *starts; // each piece's first x, times the sign
} Graph;

// Fails if x turns back, and says where.
MUST_CHECK bool graph_build(Context *ctx, const Curve *curve, Graph *graph);

// The parameter at an x within the range; on a vertical piece, its last. Fails within a gap.
MUST_CHECK bool graph_parameter(Context *ctx, const Graph *graph, double x, double *t);
