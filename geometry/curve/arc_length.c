// The speed is integrated section by section. It has a kink only at a cusp, which no section holds,
// so Gauss quadrature converges fast and cannot step over one.
#include "geometry/curve/arc_length.h"

#include "geometry/base/parallel.h"
#include "geometry/base/search.h"
#include "geometry/math/quadrature.h"

#define SECTIONS_PER_TASK 512
#define DISTANCES_PER_TASK 256

// As a share of a section's length.
#define ACCURACY 1e-12

#define MAX_STEPS 100

// A step this short errs by its cube, and needs no check.
#define LAST_STEP 2e-5

static bool speed_at(Context *ctx, const void *piece, double t, double *speed) {
    (void)ctx;
    *speed = vec3_length(bezier_jet(piece, t).velocity);
    return true;
}

bool section_length(Context *ctx, const Bezier *piece, Interval shares, double *length) {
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
    const Ruler *ruler = job;
    for (size_t i = begin; i < end; i++) {
        Bezier piece;
        section_local_piece(&ruler->sections, i, &piece);
        if (!section_length(ctx, &piece, (Interval){0, 1}, &ruler->marks[i + 1])) return false;
    }
    return true;
}

bool ruler_build(Context *ctx, const Curve *curve, Ruler *ruler) {
    if (!curve_sections(ctx, curve, &ruler->sections)) return false;
    size_t count = ruler->sections.count;
    ruler->marks = NEW_ZEROED(ctx, double, count + 1);
    if (!ruler->marks || !parallel_ranges(ctx, count, SECTIONS_PER_TASK, measure_range, ruler))
        return false;
    for (size_t i = 0; i < count; i++)
        ruler->marks[i + 1] += ruler->marks[i];
    return true;
}

// A place on a section whose distance from the section's start is known.
typedef struct Cursor {
    size_t section;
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
        if (!section_length(ctx, &cursor->piece, (Interval){cursor->share, *share}, &length))
            return false;
        cursor->share = *share;
        cursor->distance += length;
    }
    *share = clamp(*share, 0, 1);
    return context_poll(ctx);
}

typedef struct Lookup {
    const Ruler *ruler;
    double *values;
} Lookup;

static bool look_up_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Ruler *ruler = ((const Lookup *)job)->ruler;
    double *values = ((const Lookup *)job)->values;
    Interval domain = curve_domain(&ruler->sections.curve);
    Cursor cursor = {.section = SIZE_MAX};
    for (size_t i = begin; i < end; i++) {
        if (values[i] <= 0 || values[i] >= ruler_length(ruler)) {
            values[i] = values[i] <= 0 ? domain.low : domain.high;
            continue;
        }
        size_t index = last_at_most(ruler->marks, ruler->sections.count, values[i]);
        const double *marks = ruler->marks + index;
        double share = 0;
        if (index != cursor.section) {
            cursor.section = index;
            cursor.share = cursor.distance = 0;
            section_local_piece(&ruler->sections, index, &cursor.piece);
        }
        if (!share_at(ctx, &cursor, marks[1] - marks[0], values[i] - marks[0], &share))
            return false;
        values[i] = section_parameter(&ruler->sections, index, share);
    }
    return true;
}

bool ruler_parameters(Context *ctx, const Ruler *ruler, double *values, size_t count) {
    Lookup lookup = {ruler};
    lookup.values = values;
    return parallel_ranges(ctx, count, DISTANCES_PER_TASK, look_up_range, &lookup);
}
