// The nearest point of a surface, given a good guess.
#pragma once

#include "geometry/surface/surface.h"

typedef struct SurfaceFoot {
    Vec2 uv;
    Vec3 point;
    double distance;
} SurfaceFoot;

// The local minimum that lies downhill from `start`, within the domain.
SurfaceFoot surface_descend(const Surface *surface, Vec3 point, Vec2 start);
