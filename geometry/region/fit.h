// Single pieces fitted to a stretch of a plane curve, with its ends and its tangents there.
#pragma once

#include "geometry/region/shape.h"

// So many samples of a smooth stretch find its error to within SAMPLING_MARGIN, if they are even.
#define FIT_SAMPLES 17
#define SAMPLING_MARGIN 1.15

// A stretch can be fitted once its tangents keep within this sine of its chord.
#define FIT_TURNING 0.8

// Refuses a tolerance that no fit could keep at coordinates of this size.
MUST_CHECK bool check_fit_tolerance(Context *ctx, double tolerance, double magnitude);

typedef struct Samples {
    const Vec2 *points; // in order, from end to end
    size_t count;       // at least 3
    Vec2 tangents[2];   // of unit length
} Samples;

// These write the controls, and return a bound on the distance from the stretch. It is infinite if
// the samples are too uneven to tell, or no such piece exists.
double fit_cubic(const Samples *samples, Control controls[4]);
double fit_conic(const Samples *samples, Control controls[3]);

// Two arcs that meet smoothly.
typedef struct Biarc {
    Bulge arcs[2];
    double error; // a bound on the distance from the piece
    double slant; // the largest sine between their tangents and its own
} Biarc;

// For a piece that turns by less than FIT_TURNING.
Biarc fit_biarc(const Bezier *piece, double rounding);
