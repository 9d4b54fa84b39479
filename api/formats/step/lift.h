// Curves that a file gives only in the parameters of their surface.
#pragma once

#include "api/formats/step/value.h"

// A curve in STEP's parameters of an elementary or a spline surface, as one in space.
MUST_CHECK bool step_lift_curve(Value surface, const Curve *pcurve, Curve *curve);

// The same for a PCURVE that has ends.
MUST_CHECK bool step_lift_pcurve(Value entity, Curve *curve);
