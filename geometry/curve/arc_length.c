// The speed is integrated arc by arc. It has a kink only at a cusp, which no arc holds,
// so Gauss quadrature converges fast and cannot step over one.
#include "geometry/curve/arc_length.h"

#include "geometry/base/parallel.h"
#include "geometry/base/search.h"
#include "geometry/math/quadrature.h"

#define ARCS_PER_TASK 512
#define DISTANCES_PER_TASK 256

// As a share of an arc's length.
#define ACCURACY 1e-12

#define MAX_STEPS 100 // enough for bisection alone to reach rounding

// A step this short errs by its cube, and needs no check.
#define LAST_STEP 2e-5

static bool speed_at(Context *ctx, const void *piece, double t, double *speed) {
    (void)ctx;
    *speed = vec3_length(bezier_jet(piece, t).velocity);
    return true;
}

bool simple_arc_length(Context *ctx, const Bezier *piece, Interval shares, double *length) {
    double chord = vec3_length(bezier_chord(piece));
    if (piece->degree == 1 && !controls_are_rational(piece->controls, 2)) {
        *length = chord * interval_width(shares);
        return context_poll(ctx);
    }
    *length = 0;
    return integrate(ctx, &(Integrand){speed_at, piece, 1, ACCURACY, {ACCURACY * chord}}, shares,
                     length);
}

static bool measure_range(Context *ctx, void *job, size_t begin, size_t end) {
    const ArcLengthTable *lengths = job;
    for (size_t i = begin; i < end; i++) {
        Bezier piece;
        simple_arc_local_piece(&lengths->arcs, i, &piece);
        if (!simple_arc_length(ctx, &piece, (Interval){0, 1}, &lengths->marks[i + 1])) return false;
    }
    return true;
}

bool arc_length_build(Context *ctx, const Curve *curve, ArcLengthTable *lengths) {
    if (!curve_arcs(ctx, curve, &lengths->arcs)) return false;
    size_t count = lengths->arcs.count;
    lengths->marks = NEW_ZEROED(ctx, double, count + 1);
    if (!lengths->marks || !parallel_ranges(ctx, count, ARCS_PER_TASK, measure_range, lengths))
        return false;
    for (size_t i = 0; i < count; i++)
        lengths->marks[i + 1] += lengths->marks[i];
    return true;
}

// A place on an arc whose distance from the arc's start is known.
typedef struct Cursor {
    size_t arc;
    Bezier piece;
    double share, distance;
} Cursor;

// Chebyshev's third-order method within a shrinking bracket. Each step integrates only over its own
// width, and the cursor stays near the answer, ready for the next distance.
static bool share_at(Context *ctx, Cursor *cursor, double whole, double distance, double *share) {
    Interval bracket = {0, 1};
    for (int tries = 0; tries < MAX_STEPS; tries++) {
        double missing = distance - cursor->distance, length = 0;
        *(missing < 0 ? &bracket.high : &bracket.low) = cursor->share;
        Jet jet = bezier_jet(&cursor->piece, cursor->share);
        double speed = vec3_length(jet.velocity), step = missing / speed;
        double speeding = step * vec3_dot(jet.velocity, jet.acceleration) / square(speed);
        *share = cursor->share + step * (1 - clamp(speeding, -1, 1) / 2);
        if (fabs(step) < LAST_STEP && fabs(speeding) < LAST_STEP) break;
        if (fabs(missing) <= ACCURACY * whole) {
            *share = cursor->share;
            break;
        }
        if (!(*share >= bracket.low && *share <= bracket.high)) *share = interval_at(bracket, 0.5);
        if (!simple_arc_length(ctx, &cursor->piece, (Interval){cursor->share, *share}, &length))
            return false;
        cursor->share = *share;
        cursor->distance += length;
    }
    *share = clamp(*share, 0, 1);
    return context_poll(ctx);
}

typedef struct Lookup {
    const ArcLengthTable *lengths;
    double *values;
} Lookup;

static bool look_up_range(Context *ctx, void *job, size_t begin, size_t end) {
    const ArcLengthTable *lengths = ((const Lookup *)job)->lengths;
    double *values = ((const Lookup *)job)->values;
    Interval domain = curve_domain(&lengths->arcs.curve);
    Cursor cursor = {.arc = SIZE_MAX};
    for (size_t i = begin; i < end; i++) {
        if (values[i] <= 0 || values[i] >= arc_length_length(lengths)) {
            values[i] = values[i] <= 0 ? domain.low : domain.high;
            continue;
        }
        size_t index = last_at_most(lengths->marks, lengths->arcs.count, values[i]);
        const double *marks = lengths->marks + index;
        double share = 0;
        if (index != cursor.arc) {
            cursor.arc = index;
            cursor.share = cursor.distance = 0;
            simple_arc_local_piece(&lengths->arcs, index, &cursor.piece);
        }
        if (!share_at(ctx, &cursor, marks[1] - marks[0], values[i] - marks[0], &share))
            return false;
        values[i] = simple_arc_parameter(&lengths->arcs, index, share);
    }
    return true;
}

bool arc_length_parameters(Context *ctx, const ArcLengthTable *lengths, double *values,
                           size_t count) {
    Lookup lookup = {lengths};
    lookup.values = values;
    return parallel_ranges(ctx, count, DISTANCES_PER_TASK, look_up_range, &lookup);
}
