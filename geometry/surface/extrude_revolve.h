// Surfaces that a curve sweeps out. u follows the curve, with its domain mapped onto [0, 1].
#pragma once

#include "geometry/surface/surface.h"

MUST_CHECK bool surface_extrude(Context *ctx, const Curve *curve, Vec3 direction, Surface *surface);

typedef struct Revolution {
    Vec3 origin, axis; // the axis has unit length
    double degrees;    // right-handed
} Revolution;

// v is the parameter of an Arc. Points on the axis, to rounding, become exact poles.
MUST_CHECK bool surface_revolve(Context *ctx, const Curve *curve, const Revolution *revolution,
                                Surface *surface);
