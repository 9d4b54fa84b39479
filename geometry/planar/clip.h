// Cuts a region's borders at a line of constant x or y.
#pragma once

#include "geometry/planar/region.h"

typedef struct HalfPlane {
    int axis;
    double value;
    double side;      // 1 keeps what lies above the value, and -1 what lies below
    double rounding;  // a border may stray this far beyond the line without being cut
    bool keeps_edges; // a new border along the line takes the edge of the trim that it replaces
} HalfPlane;

// Replaces closed borders by those of their part in the half-plane; their paths are left intact.
MUST_CHECK bool borders_clip(Context *ctx, BorderArray *borders, HalfPlane half);
