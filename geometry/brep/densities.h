// What is integrated to measure a face, and its integrals along u within one patch or
// about an axis.
#pragma once

#include "geometry/brep/revolved.h"
#include "geometry/math/quadrature.h"

// The moments are those of the cone between the origin and the surface.
enum {
    AREA,
    VOLUME,
    MOMENT_X,
    MOMENT_Y,
    MOMENT_Z,
    SQUARE_X,
    SQUARE_Y,
    SQUARE_Z,
    PRODUCT_YZ,
    PRODUCT_ZX,
    PRODUCT_XY,
    QUANTITIES
};

typedef struct Densities {
    const SmoothFace *smooth;
    const Revolved *revolved; // or NULL
    const Patch *patch;
    Vec3 origin;
    size_t count; // of quantities: 1 for the area alone, or all
} Densities;

// An integrand with no function yet. Errors are allowed down to what rounding in the surface's
// points would cause anyway, times `per_unit`.
Integrand densities_integrand(const Densities *densities, double accuracy, double per_unit);

// Writes the integrals over a range of u, at one v.
MUST_CHECK bool densities_along_row(Context *ctx, const Densities *densities, Interval u, double v,
                                    double *values);

// For a revolved face: writes the integrals about the axis from the box's first meridian to `uv`,
// times the rate at which a border with this velocity crosses the rings.
void densities_along_ring(const Densities *densities, Vec2 uv, Vec2 velocity, double *values);
