// Facets that are each within tolerance can still meet far from where their surfaces do.
#pragma once

#include "geometry/solid/boolean/select.h"

typedef enum Goal {
    GOAL_SURFACE, // only sharp wedges matter: a misplaced blunt crease leaves the surface near
    GOAL_CREASES,
} Goal;

// Gives a point of a segment that is out of tolerance, or NO_INDEX. If there is one, asks the model
// for less deflection where needed; `round` counts the earlier times.
MUST_CHECK bool refine_segments(Context *ctx, const Soup *soup, const Selection *selection,
                                Goal goal, int round, Model *model, uint32_t *stray);
