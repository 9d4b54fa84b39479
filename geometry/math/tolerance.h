// The three distances that the kernel tells apart, from the largest down. Every other is derived
// from them. docs/accuracy.md explains them for users.
//
//     tolerance  the user's: how far an answer may lie from the exact one
//     precision  the model's: points that are closer together are one point
//     rounding   the machine's: how far arithmetic may have moved a computed point
#pragma once

#include "geometry/base/scalar.h"

// The default tolerance, as a share of the model's diagonal: about a pixel when it fills a screen.
#define DEFAULT_TOLERANCE 1e-3

// The same for how near a point must be to count as on a boundary: above what nine written digits
// lose, and below any real feature.
#define BOUNDARY_TOLERANCE 1e-9

// The same for the gaps between faces that are stitched: above those that CAD systems leave, and
// below their thinnest walls.
#define DEFAULT_STITCH_TOLERANCE 1e-5

// Precision, as a share of the coordinates' size. It leaves room for thousands of roundings, as in
// a model that was transformed and written out a few times, and keeps twelve digits of detail.
#define MODEL_PRECISION 1e-12

// Rounding, as a share of the coordinates' size: what one evaluation of a point may lose.
#define ROUNDING_ERROR (8 * DBL_EPSILON)

// Two evaluations may err in opposite directions.
#define ROUNDING_GAP (2 * ROUNDING_ERROR)

// A result that is found from others, as by Newton's method or a change of frame, may lose so many
// times as much as one evaluation.
#define COMPOUNDING 8
#define COMPOUND_ROUNDING (COMPOUNDING * ROUNDING_ERROR)

// An estimate of an error to first order, or a sum of a few, is trusted to within this factor. A
// smaller one would take true contacts for misses; a larger one merges what could be told apart.
#define ESTIMATE_MARGIN 4

// A value is divided by, or steers an iteration, only when it is so many times its rounding: it
// then has two digits that mean something.
#define SIGNIFICANCE 64

static inline double precision_at(double magnitude) {
    return MODEL_PRECISION * magnitude;
}

static inline double rounding_at(double magnitude) {
    return ROUNDING_ERROR * magnitude;
}
