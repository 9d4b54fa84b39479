// The construction of a curve's point by repeated interpolation between its controls.
#pragma once

#include "geometry/curve/curve.h"

static inline size_t de_boor_point_count(size_t degree) {
    return (degree + 1) * (degree + 2) / 2;
}

// Writes the degree + 1 controls in play at t, then each level of one point fewer, down to the
// curve's point. On a Bezier curve these are de Casteljau's levels.
void de_boor_levels(const Curve *curve, double t, Vec3 *points);
