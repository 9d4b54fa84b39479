// Rational Bezier patches: the pieces of a surface between its knots.
#pragma once

#include "geometry/surface/surface.h"

typedef struct Patch {
    size_t degree_u, degree_v;
    Interval u, v;     // of its surface's parameters
    Control *controls; // control (i, j) is at i * (degree_v + 1) + j
} Patch;

static inline size_t patch_control_count(const Patch *patch) {
    return (patch->degree_u + 1) * (patch->degree_v + 1);
}

static inline Box patch_box(const Patch *patch) {
    return controls_box(patch->controls, patch_control_count(patch));
}

// The part of a patch over `u` and `v` of its surface's parameters, within its own. The part keeps
// its controls in `room`, which may be the patch's.
Patch patch_narrow(const Patch *patch, Interval u, Interval v, Control *room);

typedef struct PatchGrid {
    size_t count_u, count_v;
    Patch *patches; // patch (i, j) is at i * count_v + j
} PatchGrid;

MUST_CHECK bool surface_patches(Context *ctx, const Surface *surface, PatchGrid *grid);
