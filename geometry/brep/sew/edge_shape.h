// The curve of an edge that is known only by points on it: a line, a circle or an ellipse where it
// is one, and otherwise a spline.
#pragma once

#include "geometry/curve/arc.h"

// The default tolerance of exact faces, as a share of the diagonal: a tenth of a micron on a part
// of 100 mm, which is about what CAD systems keep.
#define EXACT_TOLERANCE 1e-6

typedef enum EdgeKind {
    EDGE_LINE,
    EDGE_CIRCLE,
    EDGE_ELLIPSE,
    EDGE_SPLINE
} EdgeKind;

typedef struct EdgeShape {
    EdgeKind kind;
    Curve curve;  // from exactly the first point to exactly the last
    Arc arc;      // of a circle or an ellipse: its angles rise, and x is its major radius
    double error; // the largest that was seen
} EdgeShape;

// Moves a point onto the edge, and says how far off it was. `place` is where it lies among the
// guide's points, as an index with a fraction.
typedef double EdgeProjection(const void *data, double place, Vec3 *point);

typedef struct EdgeGuide {
    const Vec3 *points;      // in order, and near enough together to show the way
    size_t count;            // at least 2
    EdgeProjection *project; // NULL for an edge that is known to be straight
    const void *data;
    double precision; // to which the edge is a line or a conic
    double accuracy;  // at which a spline aims
    double end_gap;   // how far the first and last points, being vertices, may lie off the edge
} EdgeGuide;

// A spline that cannot reach the accuracy is still given, with its error.
MUST_CHECK bool edge_shape_find(Context *ctx, const EdgeGuide *guide, EdgeShape *shape);

static inline double edge_shape_size(const EdgeShape *shape) {
    return box_diagonal(curve_control_box(&shape->curve));
}
