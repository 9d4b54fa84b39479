// The speed is integrated section by section. It has a kink only at a cusp, which no section holds,
// so Gauss quadrature converges fast and cannot step over one.
#include "geometry/curve/ruler.h"

#include "geometry/base/parallel.h"
#include "geometry/base/quadrature.h"
#include "geometry/base/search.h"

#define SECTIONS_PER_TASK 512
#define DISTANCES_PER_TASK 256

// As a share of a section's length.
#define ACCURACY 1e-12

#define MAX_STEPS 100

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

// Newton's method within a shrinking bracket. Each step integrates only over its own width.
static bool share_at(Context *ctx, const Bezier *piece, double whole, double distance,
                     double *share) {
    Interval bracket = {0, 1};
    double at = 0, next = lesser(distance / whole, 1), excess = -distance;
    for (int step = 0; step < MAX_STEPS && fabs(excess) > ACCURACY * whole; step++) {
        double length = 0;
        if (!section_length(ctx, piece, (Interval){at, next}, &length)) return false;
        at = next;
        excess += length;
        *(excess > 0 ? &bracket.high : &bracket.low) = at;
        next = at - excess / vec3_length(bezier_jet(piece, at).velocity);
        if (excess != 0 && !(next >= bracket.low && next <= bracket.high))
            next = interval_at(bracket, 0.5);
    }
    *share = fabs(next - at) < sqrt(ACCURACY) ? next : at;
    return true;
}

typedef struct Lookup {
    const Ruler *ruler;
    double *values;
} Lookup;

static bool look_up_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Ruler *ruler = ((const Lookup *)job)->ruler;
    double *values = ((const Lookup *)job)->values;
    Interval domain = curve_domain(&ruler->sections.curve);
    for (size_t i = begin; i < end; i++) {
        if (values[i] <= 0 || values[i] >= ruler_length(ruler)) {
            values[i] = values[i] <= 0 ? domain.low : domain.high;
            continue;
        }
        size_t index = last_at_most(ruler->marks, ruler->sections.count, values[i]);
        const double *marks = ruler->marks + index;
        double share = 0;
        Bezier piece;
        section_local_piece(&ruler->sections, index, &piece);
        if (!share_at(ctx, &piece, marks[1] - marks[0], values[i] - marks[0], &share)) return false;
        values[i] = section_parameter(&ruler->sections, index, share);
    }
    return true;
}

bool ruler_parameters(Context *ctx, const Ruler *ruler, double *values, size_t count) {
    Lookup lookup = {ruler};
    lookup.values = values;
    return parallel_ranges(ctx, count, DISTANCES_PER_TASK, look_up_range, &lookup);
}
