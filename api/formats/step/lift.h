// Curves that a file gives only by way of another: in a surface's parameters, or as an offset.
#pragma once

#include "api/formats/step/value.h"

// A curve in STEP's parameters of an elementary or a spline surface, as one in space.
MUST_CHECK bool step_lift_curve(Value surface, const Curve *pcurve, Curve *curve);

// The same for a PCURVE that has ends.
MUST_CHECK bool step_lift_pcurve(Value entity, Curve *curve);

// An OFFSET_CURVE_3D, with `reach` as step_whole_curve takes it.
MUST_CHECK bool step_offset_curve(Value entity, double reach, Curve *curve);
