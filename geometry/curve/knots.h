// Makes a Basis from the forms in which people and CAD systems give knots.
#pragma once

#include "geometry/curve/basis.h"

typedef enum KnotStyle {
    KNOTS_DEFAULT, // evenly spaced on [0, 1]; clamped unless closed
    KNOTS_UNIFORM, // 0, 1, 2, ..., unclamped
    KNOTS_LISTED,
} KnotStyle;

typedef struct KnotSpec {
    KnotStyle style;
    size_t degree;
    size_t point_count; // before any wrapping
    bool closed;        // the first `degree` points are used again after the last
    // An open spline lists point_count + degree + 1 knots, or all but the first and the last, as
    // Rhino does. A closed one may also list just one period: point_count + 1 knots.
    const double *values;
    size_t value_count;
} KnotSpec;

// A failure's place is the index of the knot at fault, if one is.
MUST_CHECK bool basis_from_knots(Context *ctx, const KnotSpec *spec, Basis *basis);
