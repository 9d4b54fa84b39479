// The surface that interpolates two families of curves: the Boolean sum of the surfaces lofted
// through each. Coons patches and curve networks are both of this kind.
#pragma once

#include "geometry/surface/surface.h"

// The curves that run along one parameter, each with its domain mapped onto [0, 1].
typedef struct Family {
    size_t count;
    size_t point_count; // this many come first and are points; the rest are derivatives
    const Curve *curves;
    const Curve *blends; // for each curve, a 1D function of the other parameter that weighs it
} Family;

// crossings[i * along_u->count + j] is what curve i along v and curve j along u have in common.
// The first and last curves of points in each family are the sides of the surface.
MUST_CHECK bool surface_blend(Context *ctx, const Family *along_u, const Family *along_v,
                              const Vec3 *crossings, Surface *surface);

// Curves meet if they come within this share of the diagonal of the box around them all.
#define MEETING_SHARE 1e-5

static inline double meeting_distance(Box box) {
    return MEETING_SHARE * box_diagonal(box) + precision_at(box_magnitude(box));
}
