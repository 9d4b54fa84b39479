// A span as a Bezier piece with its binomials multiplied in, which Horner's rule evaluates in
// linear time and as stably as de Casteljau's algorithm: Farin, "Curves and Surfaces for CAGD",
// arc 5.9.
#pragma once

#include "geometry/curve/basis.h"
#include "geometry/math/vector_path.h"

typedef struct SpanForm {
    size_t degree;
    Interval range;
    Vec3 start;
    bool rational;
    Vec4 terms[MAX_ORDER]; // measured from the start
} SpanForm;

// Writes the points at `count` parameters within the span.
void span_points(VectorPath path, const SpanForm *form, const double *t, size_t count,
                 Vec3 *points);
