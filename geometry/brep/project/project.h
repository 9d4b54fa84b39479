// Makes a trimmed face from a surface and the edges in space that bound it.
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

typedef struct ProjectedFace {
    Face face;
    double max_gap;   // from an edge to the surface
    bool is_backward; // the wires have the face on their right, so they or `reversed` are wrong
} ProjectedFace;

// The loops stay within one turn of a closed surface: they are cut at its seam, and closed along
// that and along its poles. Isolines come out as lines, and curves on a plane are exact.
MUST_CHECK bool face_project(Context *ctx, const WiredFace *wired, ProjectedFace *result);
