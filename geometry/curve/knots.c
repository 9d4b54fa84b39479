#include "geometry/curve/knots.h"

#include <string.h>

static void space_evenly(const KnotSpec *spec, size_t count, double *knots) {
    for (size_t i = 0; i <= count + spec->degree; i++) {
        double share = ((double)i - (double)spec->degree) / (double)(count - spec->degree);
        if (spec->style == KNOTS_UNIFORM)
            knots[i] = (double)i;
        else
            knots[i] = spec->closed ? share : clamp(share, 0, 1);
    }
}

static bool check_order(Context *ctx, const KnotSpec *spec) {
    const double *values = spec->values;
    for (size_t i = 1, repeats = 1; i < spec->value_count; i++) {
        repeats = values[i] == values[i - 1] ? repeats + 1 : 1;
        if (values[i] < values[i - 1])
            failure_record(ctx->failure, STATUS_INVALID,
                           "knots must not decrease, but %.15g follows %.15g", values[i],
                           values[i - 1]);
        else if (repeats > spec->degree + 1)
            failure_record(ctx->failure, STATUS_INVALID,
                           "the knot %.15g repeats more than degree + 1 = %zu times", values[i],
                           spec->degree + 1);
        if (!context_ok(ctx)) return FAIL_WITHIN(ctx, "/%zu", i);
    }
    return true;
}

// Continues the period in knots[degree] to knots[count] past both its ends.
static void extend_period(size_t degree, size_t count, double *knots) {
    size_t spans = count - degree;
    for (size_t i = 1; i <= degree; i++) {
        knots[degree - i] = knots[degree] - (knots[count] - knots[count - i]);
        knots[count + i] = knots[count] + (knots[count + i - spans] - knots[degree]);
    }
}

// The outermost knots shape nothing inside the domain, so they need not repeat the period.
static bool check_periodic(Context *ctx, size_t degree, size_t count, const double *knots) {
    double period = knots[count] - knots[degree];
    double precision = 1e-9 * period + MODEL_PRECISION * fabs(knots[count]);
    for (size_t i = 1; i < 2 * degree; i++)
        if (fabs(knots[i + count - degree] - knots[i] - period) > precision)
            return FAIL(ctx, STATUS_INVALID,
                        "a closed spline's knots must repeat their spacing at both ends; list "
                        "just one period, of %zu knots, to have that done",
                        count - degree + 1);
    return true;
}

static bool complete_list(Context *ctx, const KnotSpec *spec, size_t count, double *knots) {
    size_t degree = spec->degree, full = count + degree + 1, given = spec->value_count;
    bool one_period = spec->closed && given == spec->point_count + 1;
    if (given != full && given != full - 2 && !one_period)
        return FAIL(
            ctx, STATUS_INVALID, "%zu points of degree %zu need %zu knots, or %zu %s, not %zu",
            spec->point_count, degree, full, spec->closed ? spec->point_count + 1 : full - 2,
            spec->closed ? "for one period" : "in Rhino's form", given);
    if (!check_order(ctx, spec)) return false;

    memcpy(knots + (full - given) / 2, spec->values, given * sizeof *knots);
    if (one_period) {
        extend_period(degree, count, knots);
    } else if (given < full) {
        // The two added knots shape nothing, but must not repeat an end too often.
        double width = spec->values[given - 1] - spec->values[0];
        knots[0] = knots[1] - (knots[1] == knots[degree + 1] ? width : 0);
        knots[full - 1] = knots[full - 2] + (knots[full - 2] == knots[count - 1] ? width : 0);
    }
    if (knots[degree] == knots[count])
        return FAIL(ctx, STATUS_INVALID, "the knots leave no domain: it starts and ends at %.15g",
                    knots[degree]);
    return !spec->closed || check_periodic(ctx, degree, count, knots);
}

bool basis_from_knots(Context *ctx, const KnotSpec *spec, Basis *basis) {
    size_t count = spec->point_count + (spec->closed ? spec->degree : 0);
    double *knots = NEW_ZEROED(ctx, double, count + spec->degree + 1);
    if (!knots) return false;
    *basis = (Basis){spec->degree, count, knots};
    if (spec->style == KNOTS_LISTED) return complete_list(ctx, spec, count, knots);
    space_evenly(spec, count, knots);
    return true;
}
