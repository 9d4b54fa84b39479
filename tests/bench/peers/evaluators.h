// The peers' evaluators, behind an interface that needs none of their headers.
#pragma once

#include <stddef.h>

// One direction of a clamped NURBS, with the parameters at which to evaluate it.
typedef struct PeerAxis {
    size_t degree, control_count;
    const double *knots;
    size_t count;
    const double *t;
} PeerAxis;

// Controls are x, y, z and a weight, not premultiplied. In a net and a grid, v varies fastest.

// Open CASCADE's GeomAdaptor_Curve, which caches each span as a polynomial. Writes x, y, z.
void occt_curve_points(const PeerAxis *axis, const double *controls, double *points);

// For each point SISL's s1506 writes the point and two derivatives, and apart from them a normal.
#define SISL_JET_VECTORS 3

// Returns its status, which is negative on failure. The normals are dv x du, of any length.
int sisl_grid(const PeerAxis *u, const PeerAxis *v, const double *controls, double *jets,
              double *normals);
