// Sizes and proves the triangles of a cylinder, cone, sphere or torus in closed form. Such a
// surface is a meridian, a line or an arc, that is turned about an axis.
#pragma once

#include "geometry/brep/angle_map.h"
#include "geometry/brep/tessellate/sizing.h"

// Rings at even angles along the meridian divide the smooth face's box into bands.
typedef struct Revolved {
    const SmoothFace *smooth;
    Direction around;        // the parameter that turns about the axis
    AngleMap ring, meridian; // over the box; a straight meridian has none
    size_t band_count;
    double *steps; // for each band, the widest angle about the axis that a triangle may span
} Revolved;

// What the proof needs to know of a point.
typedef struct RevolvedPoint {
    double turn, bend; // angles about the axis, and along the meridian
    double radius;     // from the axis
} RevolvedPoint;

// Sets `*revolved` to NULL, and leaves the sizing alone, if the smooth face is not of this kind.
// The sizing's cells give only a metric.
MUST_CHECK bool revolved_create(Context *ctx, const SmoothFace *smooth, const MeshOptions *options,
                                Revolved **revolved, Sizing *sizing);

RevolvedPoint revolved_point(const Revolved *revolved, Vec2 uv, Vec3 position);

// Bounds a triangle's distance from the surface over the box of its corners' parameters.
double revolved_error(const Revolved *revolved, const RevolvedPoint corners[3]);

// How many steps a segment between two parameters spans, in the direction where that is more.
double revolved_load(const Revolved *revolved, Vec2 from, Vec2 to);

// The lattice to seed: ring 0 to `band_count`, each divided evenly into steps.
size_t revolved_ring_steps(const Revolved *revolved, size_t ring);
Vec2 revolved_lattice_uv(const Revolved *revolved, size_t ring, double share);
