// Green's theorem, integrated along each piece.
#include "geometry/trim/area.h"

#include "geometry/base/quadrature.h"

#define ACCURACY 1e-10

typedef struct Sweep {
    const Path *path;
    Vec2 origin;
} Sweep;

static bool swept_area(Context *ctx, const void *data, double t, double *value) {
    const Sweep *sweep = data;
    Vec2 velocity, offset = vec2_sub(path_point(sweep->path, t, &velocity), sweep->origin);
    *value = vec2_cross(offset, velocity) / 2;
    return context_ok(ctx);
}

bool region_area(Context *ctx, const Region *region, double *area) {
    double noise = ROUNDING * box_diagonal(region->box) * box_magnitude(region->box);
    *area = 0;
    for (size_t i = 0; i < region->count; i++) {
        Sweep sweep = {&region->borders[i].path, path_start(&region->borders->path)};
        Integrand integrand = {swept_area, &sweep, 1, ACCURACY, {noise}};
        for (size_t piece = 0; piece < sweep.path->piece_count; piece++)
            if (!integrate(ctx, &integrand, (Interval){(double)piece, (double)piece + 1}, area))
                return false;
    }
    return true;
}
