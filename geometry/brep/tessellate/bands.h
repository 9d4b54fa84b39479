// Sizes and proves the triangles of a cylinder, cone, sphere or torus in closed form.
#pragma once

#include "geometry/brep/revolved.h"
#include "geometry/brep/tessellate/sizing.h"

// Rings at even angles along the meridian divide the smooth face's box into bands.
typedef struct Bands {
    const Revolved *revolved; // NULL for a smooth face that has no bands
    size_t count;
    double bend;   // across each
    double *steps; // for each, the widest angle about the axis that a triangle may span
} Bands;

// Leaves the sizing alone if the smooth face has no bands. Otherwise its cells give only a metric.
MUST_CHECK bool bands_create(Context *ctx, const SmoothFace *smooth, const MeshOptions *options,
                             Bands *bands, Sizing *sizing);

// Bounds a triangle's distance from the surface over the box of its corners' parameters.
double revolved_error(const Revolved *revolved, const RevolvedPoint corners[3]);

// How many steps a segment between two parameters spans, in the direction where that is more.
double bands_load(const Bands *bands, Vec2 from, Vec2 to);

// The lattice to seed is on rings 0 to `count`, each divided into steps of one angle.
double bands_ring_parameter(const Bands *bands, size_t ring);

// The points inside one ring. Start with it zeroed; rings that line up then share their meridians.
typedef struct BandRing {
    ParallelCircle parallel;
    ARRAY(Meridian) meridians;
} BandRing;

MUST_CHECK bool bands_ring(Context *ctx, const Bands *bands, size_t index, BandRing *ring);

static inline Vec2 ring_uv(const Revolved *revolved, const BandRing *ring, size_t index) {
    return uv_on_isocurve(revolved->around, ring->meridians.items[index].around,
                          ring->parallel.along);
}
