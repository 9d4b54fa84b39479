// Facets that are each within tolerance can still meet far from where their surfaces do.
#pragma once

#include "geometry/solid/boolean/select.h"

typedef enum Goal {
    GOAL_SURFACE, // only sharp wedges matter: a misplaced blunt crease leaves the surface near
    GOAL_CREASES,
} Goal;

// Says whether every segment is within tolerance. If not, asks the model for less deflection where
// needed; `round` counts the earlier times.
MUST_CHECK bool refine_segments(Context *ctx, const Soup *soup, const Selection *selection,
                                Goal goal, int round, Model *model, bool *is_within);

// A sphere is refined just where it is asked to be, and any other leaf all over. It takes effect
// with model_count_steps.
MUST_CHECK bool ask_for_deflection(Context *ctx, Model *model, const SupportSurface *support,
                                   Demand demand);
