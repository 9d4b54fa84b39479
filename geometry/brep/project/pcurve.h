// An edge in space as curves in a surface's parameters.
#pragma once

#include "geometry/brep/project/chart.h"

// The part of an edge that lies within one turn of the surface and passes no pole.
typedef struct Pcurve {
    Trim trim;
    int seam_side[2]; // in u and in v: 1 if it runs up along the seam, -1 if down, and otherwise 0
    bool starts_wire;
} Pcurve;

typedef ARRAY(Pcurve) Pcurves;

typedef struct Projector {
    Context *ctx, *scratch; // the first holds the curves, and the second all else
    const WiredFace *wired;
    Chart chart;
    Pcurves pcurves;
    double max_gap;
} Projector;

static inline Control *pcurve_start(const Pcurve *pcurve) {
    return pcurve->trim.curve.controls;
}

static inline Control *pcurve_end(const Pcurve *pcurve) {
    return pcurve->trim.curve.controls + pcurve->trim.curve.basis.count - 1;
}

// Appends the edge's pcurves.
MUST_CHECK bool project_edge(Projector *projector, const WireEdge *edge);

MUST_CHECK bool pcurve_line(Context *ctx, Vec2 from, Vec2 to, Curve *line);

// Joins the pcurves into the face's loops, and says whether they ran the wrong way round.
MUST_CHECK bool link_pcurves(Projector *projector, LoopList *loops, bool *is_backward);
