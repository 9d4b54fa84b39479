// Readers of points and parameters.
#pragma once

#include "api/read/node.h"
#include "geometry/curve/construct.h"

// [x], [x, y], [x, y, z], a bare number or {"x", "y", "z"}. A `*dimension` that is not 0 is the
// one required; 0 is replaced by the point's own.
MUST_CHECK bool read_point(Node node, size_t *dimension, Vec3 *point);

// A point or vector in space. A 2D one gets z = 0.
MUST_CHECK bool read_vec3(Node node, Vec3 *point);

// The same, not zero, and made a unit vector.
MUST_CHECK bool read_direction(Node node, Vec3 *direction);

// Between `low` and `high` points of one dimension: `points->dimension`, unless that is 0.
MUST_CHECK bool read_points(Node node, size_t low, size_t high, PointList *points);

// Any number of points in space, all 2D or all 3D.
MUST_CHECK bool read_points_3d(Node node, PointList *points);

// Exactly `count` positive numbers, into room that the caller has made.
MUST_CHECK bool read_weights(Node node, size_t count, double *weights);

// A parameter's range, and whether the request addresses it through [0, 1].
typedef struct Domain {
    Interval range;
    bool normalized;
} Domain;

// A parameter within the domain. One that misses it by rounding noise is moved onto its end.
MUST_CHECK bool read_parameter(Node node, Domain domain, double *t);

// A list of such parameters, or a single one.
MUST_CHECK bool read_parameters(Node node, Domain domain, NumberArray *t);

// A parameter as the request addresses it.
static inline double domain_outer(Domain domain, double t) {
    return domain.normalized ? interval_share(domain.range, t) : t;
}

// Reads a tolerance, by default `share` of the diagonal of `bounds`. The default is never finer
// than rounding at the model's coordinates, and never 0.
MUST_CHECK static inline bool read_tolerance(Node node, Box bounds, double share,
                                             double *tolerance) {
    *tolerance = greater(share * box_diagonal(bounds), COMPOUND_ROUNDING * box_magnitude(bounds));
    *tolerance = greater(*tolerance, 1 / MAX_MAGNITUDE);
    return read_positive(node, tolerance);
}
