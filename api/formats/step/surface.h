// STEP's surfaces, as analytic ones wherever they are.
#pragma once

#include "api/formats/step/value.h"
#include "geometry/brep/project/project.h"

// It points into itself, and must not move.
typedef struct Support {
    bool is_analytic;
    AnalyticSurface analytic;
    LocalFrame frame;
    Surface surface; // otherwise; in the reader's context
    bool reversed;   // STEP's normal is the opposite of this surface's
} Support;

// The wires of the face say how much of an endless surface is needed, and which sheet of a cone or
// of a torus that crosses its axis.
MUST_CHECK bool step_surface(Value entity, const Wires *wires, Support *support);
