// One smooth face's version of an edge of the model.
#pragma once

#include "geometry/brep/curve_on_surface.h"

typedef struct Coedge {
    const CurveOnSurface *lifted;
    double start,
        end; // the lifted curve's parameter at the edge's two ends; they fall if it runs backward
    uint32_t edge;
} Coedge;

static inline Interval coedge_range(const Coedge *side) {
    return interval_between(side->start, side->end);
}
