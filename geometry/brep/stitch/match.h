// Finds which stretches of lifted curves, from one vertex to the next, are sides of one edge.
#pragma once

#include "geometry/brep/stitch/coedge.h"
#include "geometry/brep/stitch/curves.h"

// A use that returns to its vertex is a point if it is no longer than this many snaps.
#define POINT_LENGTH 6

typedef struct EdgeUse {
    Coedge side;
    const StitchCurve *curve;
    uint32_t from, to; // vertices
    Interval lengths;  // along the lifted curve
    bool is_point;
    size_t order; // makes sorting stable
} EdgeUse;

static inline Vec3 point_along(const EdgeUse *use, double share) {
    const CurveOnSurface *lifted = use->side.lifted;
    return curve_on_surface_point(
        lifted, curve_on_surface_parameter_at(lifted, interval_at(use->lengths, share)));
}

// Names each use's edge by the order of its first use. NULL on failure.
MUST_CHECK uint32_t *match_uses(Context *ctx, const StitchCurves *curves, const Vertices *vertices,
                                const EdgeUse *uses, size_t count);
