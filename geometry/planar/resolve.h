// The boundary of what closed loops keep, by a rule on their winding numbers.
#pragma once

#include "geometry/planar/winding.h"

typedef struct WindingRule {
    bool (*keeps)(const void *data, const WindingArray *windings);
    const void *data;
} WindingRule;

// Gives loops that do not cross, and have what is kept on their left. Each border is part of a
// given one, with the same `edge` and `trim`. `*moved` is raised to the farthest that snapping
// moved an end.
MUST_CHECK bool loops_outline(Context *ctx, const ClosedLoops *closed, WindingRule rule,
                              ClosedLoops *kept, double *moved);

// The same as the borders of a Region.
MUST_CHECK bool loops_resolve(Context *ctx, const ClosedLoops *closed, WindingRule rule,
                              BorderArray *kept);
