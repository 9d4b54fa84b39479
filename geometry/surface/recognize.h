// Finds the plane, sphere, cylinder, cone or torus that a NURBS surface lies on.
#pragma once

#include "geometry/surface/surface.h"

// Sets `analytic` if the surface is one to the model's precision.
MUST_CHECK bool surface_recognize(Context *ctx, Surface *surface);
