// STEP's B-spline curves and surfaces: with knots, uniform, quasi-uniform or Bezier, rational or
// not.
#pragma once

#include "api/formats/step/value.h"

bool step_is_spline_curve(Value entity);
bool step_is_spline_surface(Value entity);

// The curve is clamped.
MUST_CHECK bool step_spline_curve(Value entity, Curve *curve);
MUST_CHECK bool step_spline_surface(Value entity, Surface *surface);
