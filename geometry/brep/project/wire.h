// A face as CAD systems give it: a surface, and the edges in space that bound it.
#pragma once

#include "geometry/brep/face.h"

// One face's use of an edge.
typedef struct WireEdge {
    Curve curve;   // in space, running the way that its wire does
    uint32_t edge; // as a Trim's. Two uses by one face are a seam, which may be given or left out
} WireEdge;

// Edges end to end, with the face on their left as seen from outside.
typedef ARRAY(WireEdge) Wire;
typedef ARRAY(Wire) Wires;

typedef struct WiredFace {
    // An analytic surface has a rigid frame, and the normal that analytic_project gives it.
    const AnalyticSurface *analytic; // or NULL, for `surface`
    Surface surface;
    bool reversed;
    Wires wires;        // none for a whole sphere, torus or `surface`
    uint32_t seam_edge; // the first of two numbers that no other edge has
    double snap;        // an edge that comes this near to a seam or a pole lies on it
    double accuracy;    // of pcurves that are not exact, as a share of their edge's size
    double tolerance;   // and as a distance; either may be the finer
} WiredFace;
