// Turns a face's imperfect loops into closed ones.
#pragma once

#include "geometry/planar/region.h"

// What is healed: a percent of the domain on both axes at once, and a little to spare.
#define MAX_GAP 0.015

typedef struct ClosedLoop {
    size_t first, count; // its borders, which follow each other end to end
    size_t hole;         // 0 for one of the face's `loops`, else 1 more than its place in `holes`
} ClosedLoop;

typedef struct HealedLoops {
    BorderArray borders;
    ARRAY(ClosedLoop) loops;
} HealedLoops;

// A face with no `loops` gets the rectangle of its domain. The borders may still
// cross, overshoot the domain and run either way round.
MUST_CHECK bool face_heal_loops(Context *ctx, const Face *face, HealedLoops *healed);

static inline Box surface_domain_box(const Surface *surface) {
    Interval u = basis_domain(&surface->u), v = basis_domain(&surface->v);
    return (Box){{u.low, v.low, 0}, {u.high, v.high, 0}};
}
