// The point of a curve that lies nearest to a given one: the global minimum, not a local one.
#pragma once

#include "geometry/curve/curve.h"
#include "geometry/math/box_tree.h"

typedef struct CurvePoint {
    double t;
    Vec3 point;
    double distance;
} CurvePoint;

// The nearest point of one piece, with t in [0, 1]. If none is nearer than `limit`, it may give up
// and report an infinite distance.
CurvePoint bezier_closest(const Bezier *bezier, Vec3 point, double limit);

// A hierarchy over a curve's pieces. Any number of threads may query it.
typedef struct CurveIndex {
    Curve curve;
    size_t *spans; // for each of the tree's items
    BoxTree tree;
} CurveIndex;

MUST_CHECK bool curve_index_build(Context *ctx, const Curve *curve, CurveIndex *index);

MUST_CHECK bool curve_closest(Context *ctx, const CurveIndex *index, Vec3 point,
                              CurvePoint *closest);

// Builds the index and answers `count` queries in parallel.
MUST_CHECK bool curve_closest_points(Context *ctx, const Curve *curve, const Vec3 *points,
                                     size_t count, CurvePoint *closest);
