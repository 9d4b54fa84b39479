// Hermite interpolation between breaks that all the curves share. An interval is halved until every
// curve is proved close enough on it.
#include "geometry/curve/shared_cubics.h"

#include <stdlib.h>

#include "geometry/curve/gap.h"

// Breaks this close are one: above the rounding of a retimed knot, and below any real span.
#define SAME_BREAK 1e-9
// Velocities that differ by more than this share of themselves make a corner.
#define CORNER 1e-6

typedef struct SharedBreak {
    double t;
    bool is_corner; // of some curve
} SharedBreak;

typedef ARRAY(SharedBreak) SharedBreaks;

typedef struct Approximator {
    Curve *curves; // on [0, 1]
    size_t count;
    double tolerance, most;
    SharedBreaks breaks;
    bool gave_up;
} Approximator;

// The point and velocity at t, on the side that the sign of `side` says.
static Jet jet_beside(const Curve *curve, double t, double side) {
    Vec3 values[2];
    curve_derivatives(curve, basis_find_span(&curve->basis, t + side * SAME_BREAK), t, 1, values);
    return (Jet){values[0], values[1]};
}

static void hermite_piece(const Curve *curve, Interval range, Bezier *piece) {
    Jet start = jet_beside(curve, range.low, 1), end = jet_beside(curve, range.high, -1);
    double third = interval_width(range) / 3;
    piece->degree = 3;
    piece->range = range;
    piece->controls[0] = (Control){start.point, 1};
    piece->controls[1] = (Control){vec3_add_scaled(start.point, start.velocity, third), 1};
    piece->controls[2] = (Control){vec3_add_scaled(end.point, end.velocity, -third), 1};
    piece->controls[3] = (Control){end.point, 1};
}

static bool add_corners(Context *ctx, const Curve *curve, SharedBreaks *breaks) {
    const Basis *basis = &curve->basis;
    for (size_t i = basis->degree + 1; i < basis->count; i++) {
        double t = basis->knots[i];
        if (basis->knots[i + basis->degree - 1] != t) continue;
        Vec3 before = jet_beside(curve, t, -1).velocity, after = jet_beside(curve, t, 1).velocity;
        if (!context_poll(ctx) || (vec3_distance(before, after) > CORNER * vec3_length(after) &&
                                   !ARRAY_PUSH(ctx, breaks, (SharedBreak){t, true})))
            return false;
    }
    return true;
}

static int by_parameter(const void *a, const void *b) {
    return compare_numbers(((const SharedBreak *)a)->t, ((const SharedBreak *)b)->t);
}

// The stops and the corners, in order.
static bool list_fixed_breaks(Context *ctx, const Approximator *job, const NumberArray *stops,
                              SharedBreaks *breaks) {
    if (!ARRAY_RESERVE(ctx, breaks, stops->count)) return false;
    for (size_t i = 0; i < stops->count; i++)
        breaks->items[breaks->count++] = (SharedBreak){stops->items[i]};
    for (size_t i = 0; i < job->count; i++)
        if (!add_corners(ctx, &job->curves[i], breaks)) return false;
    qsort(breaks->items, breaks->count, sizeof *breaks->items, by_parameter);

    size_t kept = 1;
    for (size_t i = 1; i < breaks->count; i++) {
        SharedBreak next = breaks->items[i], *last = &breaks->items[kept - 1];
        if (next.t - last->t > SAME_BREAK)
            breaks->items[kept++] = next;
        else
            *last =
                (SharedBreak){next.is_corner ? last->t : next.t, last->is_corner || next.is_corner};
    }
    breaks->count = kept;
    return true;
}

// Adds the breaks that lead from the last one to `end`.
static bool reach_break(Context *ctx, Approximator *job, SharedBreak end) {
    Interval range = {ARRAY_LAST(&job->breaks).t, end.t};
    job->gave_up = job->gave_up || 2 * (double)job->breaks.count >= job->most ||
                   interval_width(range) <= SAME_BREAK;
    if (job->gave_up) return true;
    double gap = 0;
    for (size_t i = 0; i < job->count && gap <= job->tolerance; i++) {
        Bezier piece;
        hermite_piece(&job->curves[i], range, &piece);
        if (!curve_piece_gap(ctx, &job->curves[i], &piece, job->tolerance, &gap)) return false;
    }
    if (gap <= job->tolerance) return ARRAY_PUSH(ctx, &job->breaks, end);
    return reach_break(ctx, job, (SharedBreak){interval_at(range, 0.5)}) &&
           reach_break(ctx, job, end);
}

static bool basis_on_breaks(Context *ctx, const SharedBreaks *breaks, Basis *basis) {
    NumberArray knots = {0};
    for (size_t i = 0; i < breaks->count; i++) {
        size_t repeats = i == 0 || i + 1 == breaks->count ? 4 : breaks->items[i].is_corner ? 3 : 2;
        for (; repeats > 0; repeats--)
            if (!ARRAY_PUSH(ctx, &knots, breaks->items[i].t)) return false;
    }
    *basis = (Basis){3, knots.count - 4, knots.items};
    return true;
}

// A smooth joint needs no control, since it divides the leg between its neighbours.
static bool interpolate(Context *ctx, const SharedBreaks *breaks, const Basis *basis,
                        const Curve *given, Curve *curve) {
    Control *next = NEW(ctx, Control, basis->count);
    if (!next) return false;
    *curve = (Curve){given->dimension, *basis, next};
    *next++ = (Control){curve_point(given, 0), 1};
    for (size_t i = 1; i < breaks->count; i++) {
        if (!context_poll(ctx)) return false;
        Bezier piece;
        hermite_piece(given, (Interval){breaks->items[i - 1].t, breaks->items[i].t}, &piece);
        *next++ = piece.controls[1];
        *next++ = piece.controls[2];
        if (breaks->items[i].is_corner || i + 1 == breaks->count) *next++ = piece.controls[3];
    }
    return true;
}

bool curves_to_shared_cubics(Context *ctx, Curve *curves, size_t count, const NumberArray *stops,
                             double tolerance, double most) {
    SCRATCH(scratch, ctx);
    Approximator job = {NEW_COPY(&scratch, Curve, curves, count), count, tolerance, most};
    if (!job.curves) return false;
    for (size_t i = 0; i < count; i++)
        if (!basis_remap(&scratch, &curves[i].basis, (Interval){0, 1}, &job.curves[i].basis))
            return false;

    SharedBreaks fixed = {0};
    if (!list_fixed_breaks(&scratch, &job, stops, &fixed) ||
        !ARRAY_PUSH(&scratch, &job.breaks, fixed.items[0]))
        return false;
    if (3 * (double)fixed.count >= most) return true;
    for (size_t i = 1; i < fixed.count; i++)
        if (!reach_break(&scratch, &job, fixed.items[i])) return false;
    if (job.gave_up) return true;

    Basis basis;
    if (!basis_on_breaks(ctx, &job.breaks, &basis) ||
        !context_allow_points(ctx, (double)count * (double)basis.count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!interpolate(ctx, &job.breaks, &basis, &job.curves[i], &curves[i])) return false;
    return true;
}
