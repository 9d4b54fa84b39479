// A curve cut into arcs that are each easy to work on: an arc keeps within 30 degrees of its
// chord's direction, so it has no cusp inside and cannot cross itself, and its weights are alike.
#pragma once

#include "geometry/curve/curve.h"

typedef struct SimpleArc {
    size_t span;
    Interval share; // of the span
    size_t run;
} SimpleArc;

// Consecutive arcs with no gap between them.
typedef struct SimpleArcRun {
    size_t first, count;
    bool closed;
} SimpleArcRun;

typedef struct SimpleArcs {
    Curve curve;
    SimpleArc *items;
    size_t count;
    SimpleArcRun *runs;
    size_t run_count;
} SimpleArcs;

// Stretches no larger than rounding are left out, unless a run would have nothing else.
MUST_CHECK bool curve_arcs(Context *ctx, const Curve *curve, SimpleArcs *arcs);

// An arc measured from `origin`, with [0, 1] for its range.
void simple_arc_piece(const SimpleArcs *arcs, size_t index, Vec3 origin, Bezier *piece);

// The same from an origin close by, for when only its shape matters.
static inline void simple_arc_local_piece(const SimpleArcs *arcs, size_t index, Bezier *piece) {
    Vec3 origin = curve_span_origin(&arcs->curve, arcs->items[index].span);
    simple_arc_piece(arcs, index, origin, piece);
}

// The curve's parameter at a share of an arc.
double simple_arc_parameter(const SimpleArcs *arcs, size_t index, double share);

// Whether every run ends where it starts.
bool arcs_are_closed(const SimpleArcs *arcs);
