// Narrows patches in homogeneous form, where de Casteljau's steps need no division. This is the
// innermost loop of every proof.
#pragma once

#include "geometry/brep/enclosure.h"

// A hull overstates the bulge of a piece of degree p by p / (p - 1). Halving the piece first takes
// that away, and is worth its cost up to this degree.
#define MAX_HALVED_DEGREE 5

static inline Vec4 vec4_mix(Vec4 a, Vec4 b, double t) {
    return vec4_add_scaled(a, vec4_add_scaled(b, a, -1), t);
}

// The number of controls along a direction after net_halve.
static inline size_t halved_order(size_t degree) {
    return degree > 1 && degree <= MAX_HALVED_DEGREE ? 2 * degree + 1 : degree + 1;
}

// The net over shares `u` and `v` of a patch, measured from the patch's first control. It is in the
// workspace, with its rows halved_order(degree_v) apart.
MUST_CHECK Vec4 *net_narrow(Workspace *workspace, const Patch *patch, Interval u, Interval v);

void net_halve(Vec4 *net, const Patch *patch);
