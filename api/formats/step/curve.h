// STEP's curves, as clamped NURBS in the reader's context.
#pragma once

#include "api/formats/step/value.h"

// The part of a curve that an edge takes.
typedef struct CurveEnds {
    Vec3 from, to;
    bool is_forward; // it runs the way that the curve does
    bool is_closed;  // the two ends are one vertex
} CurveEnds;

// The result runs from the one end to the other.
MUST_CHECK bool step_curve_between(Value entity, CurveEnds ends, Curve *curve);

// All of a curve. One that has no ends is taken as far as `reach` from its origin.
MUST_CHECK bool step_whole_curve(Value entity, double reach, Curve *curve);

// The curve in space that a SURFACE_CURVE or the like holds, or else the entity itself.
Value step_space_curve(Value entity);
