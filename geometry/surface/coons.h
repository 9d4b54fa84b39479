// Patches on the unit square that are given by their sides or their corners.
#pragma once

#include "geometry/surface/surface.h"

typedef enum CoonsSide {
    SIDE_BOTTOM,
    SIDE_TOP,
    SIDE_LEFT,
    SIDE_RIGHT,
    SIDE_COUNT
} CoonsSide;

// As an error names them.
extern const char *const COONS_SIDE_NAMES[SIDE_COUNT];

typedef enum CoonsBlend {
    COONS_LINEAR,
    COONS_HERMITE,
    COONS_BICUBIC
} CoonsBlend;

// u follows the bottom. The other sides may run either way, each together with its cross curve.
typedef struct Coons {
    CoonsBlend blend;
    Curve sides[SIDE_COUNT];
    Curve cross[SIDE_COUNT]; // the derivative across each side; only for COONS_BICUBIC
} Coons;

// Fails if the sides do not meet at the corners; the place is then the name of one.
MUST_CHECK bool surface_coons(Context *ctx, const Coons *coons, Surface *surface);

// The corners of a bicubic patch; [i][j] is at u = i, v = j.
typedef struct HermiteCorners {
    Vec3 points[2][2], du[2][2], dv[2][2], twists[2][2];
} HermiteCorners;

MUST_CHECK bool surface_hermite(Context *ctx, const HermiteCorners *corners, Surface *surface);
