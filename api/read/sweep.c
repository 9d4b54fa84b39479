#include "api/read/sweep.h"

#include "api/read/curve.h"
#include "api/read/point.h"

bool read_sweep(Node object, Sweep *sweep) {
    Node path = required(object, "path");
    *sweep = (Sweep){.up = {0, 0, 1}, .scale = 1};
    if (!read_curve(path, &sweep->path)) return false;
    if (sweep->path.dimension == 1) return REFUSE(path, "a path is a curve in 2D or 3D, not 1D");
    return read_direction(optional(object, "up"), &sweep->up) &&
           read_number(optional(object, "twist_degrees"), &sweep->degrees) &&
           read_between(optional(object, "scale"), 0, MAX_MAGNITUDE, &sweep->scale);
}
