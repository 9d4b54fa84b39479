// Outlines: the boundaries of regions, as loops of Bezier pieces, and the set operations on them.
#pragma once

#include "geometry/planar/loops.h"

// Each border is one piece, of the lowest degree that holds it. Once an outline has been filled,
// its loops do not cross, and have the region on their left.
typedef struct Outline {
    ClosedLoops closed;
    double error_bound; // of what was fitted; 0 while all is exact
    double moved;       // the farthest that snapping has moved the end of a piece
} Outline;

typedef enum FillBy {
    FILL_BY_EVEN_ODD,
    FILL_BY_NONZERO,
    FILL_BY_POSITIVE,
    FILL_BY_NEGATIVE,
} FillBy;

typedef enum SetOperation {
    SET_UNION,
    SET_INTERSECTION,
    SET_DIFFERENCE, // the first operand less all the others
    SET_XOR,
} SetOperation;

static inline Box outline_box(const Outline *outline) {
    return borders_box(outline->closed.borders.items, outline->closed.borders.count);
}

// How far a piece may stray from a line or a circle and still be one.
double outline_precision(const Outline *outline);

// The whole distance from the true boundary. Snapping within the model's precision is not counted.
double outline_error(const Outline *outline);

// Replaces any closed loops by the boundary of what they fill.
MUST_CHECK bool outline_fill(Context *ctx, Outline *outline, FillBy rule);

// The operands are filled, and are spoilt.
MUST_CHECK bool outlines_combine(Context *ctx, Outline *operands, size_t count,
                                 SetOperation operation, Outline *result);

// The same for operands that are yet to be filled, each by its rule, in one arrangement. That is
// quicker, but it also crosses the borders that filling would have removed.
MUST_CHECK bool outlines_combine_unfilled(Context *ctx, const Outline *operands,
                                          const FillBy *rules, size_t count, SetOperation operation,
                                          Outline *result);

// These work in place. The map is one of the plane, and may mirror.
void outline_reverse(Outline *outline);
void outline_transform(Outline *outline, const Affine *map);

// Borders that follow each other, as one clamped curve with border i on [i, i + 1].
MUST_CHECK bool borders_as_curve(Context *ctx, const Border *borders, size_t count, Curve *curve);
