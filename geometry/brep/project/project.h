// Makes a trimmed face from a surface and the edges in space that bound it.
#pragma once

#include "geometry/brep/project/wire.h"

typedef struct ProjectedFace {
    Face face;
    double max_gap;   // from an edge to the surface
    bool is_backward; // the wires have the face on their right, so they or `reversed` are wrong
} ProjectedFace;

// The loops stay within one turn of a closed surface: they are cut at its seam, and closed along
// that and along its poles. Isolines come out as lines, and curves on a plane are exact.
MUST_CHECK bool face_project(Context *ctx, const WiredFace *wired, ProjectedFace *result);
