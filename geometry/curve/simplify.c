// Knot removal solves the equations of knot insertion backward, by least squares: compare Tiller,
// "Knot-removal algorithms for NURBS curves and surfaces" (1992). Each removal is measured against
// the given curve, so errors do not add up. A pass takes out every other knot at most, which keeps
// the spans even and the number of passes logarithmic.
#include "geometry/curve/simplify.h"

#include <string.h>

#include "geometry/curve/gap.h"

// Shares of the tolerance that are allowed in turn, so that the knots that matter least go first.
static const double STAGES[] = {1e-6, 1.0 / 16, 1.0 / 4, 1};
// A stage ends with a pass that removes no more than one knot in so many.
#define WORTH_A_PASS 256
// The most controls that a removal reads, in degrees.
#define WINDOW 3

typedef struct Remover {
    const Curve *given;
    double allowed;
    size_t degree, count;
    double *knots;
    Control *controls;
} Remover;

// The stretch of a curve that one removal changes, as it would be afterwards.
typedef struct Removal {
    size_t first; // the index of its first control and knot in the whole
    Curve curve;
    double knots[(WINDOW + 1) * MAX_ORDER];
    Control controls[WINDOW * MAX_ORDER];
} Removal;

// Inserting the knot again would make old[i] of shares[i] of new control i, and the rest of the one
// before. Sets the `count` new controls from 1 on, between two that are known, by the Thomas
// algorithm on the normal equations. False if a weight is not positive.
static bool solve_controls(const Control *old, const double *shares, size_t count, Control *new) {
    Vec3 origin = old->point;
    bool rational = controls_are_rational(old, count + 3);
    Vec4 values[MAX_ORDER] = {control_lift(new[0], origin)};
    double ratios[MAX_ORDER] = {0};
    for (size_t i = 1; i <= count; i++) {
        double own = shares[i], next = 1 - shares[i + 1], before = own * (1 - own);
        double pivot = square(own) + square(next) - before * ratios[i - 1];
        Vec4 sum = vec4_add_scaled((Vec4){0}, control_lift(old[i], origin), own / pivot);
        sum = vec4_add_scaled(sum, control_lift(old[i + 1], origin), next / pivot);
        values[i] = vec4_add_scaled(sum, values[i - 1], -before / pivot);
        ratios[i] = next * shares[i + 1] / pivot;
    }
    Vec4 value = control_lift(new[count + 1], origin);
    for (size_t i = count; i > 0; i--) {
        value = vec4_add_scaled(values[i], value, -ratios[i]);
        if (!rational) value.w = old->weight;
        if (!(value.w > 0 && vec3_length(value.xyz) < MAX_MAGNITUDE * value.w)) return false;
        new[i] = control_project(value, origin);
    }
    return true;
}

// `knot` is the index of the last of its repeats.
static bool plan_removal(const Remover *remover, size_t knot, Removal *removal) {
    const double *knots = remover->knots;
    size_t degree = remover->degree, repeats = 1, dropped = knot - degree;
    while (repeats < degree && knots[knot - repeats] == knots[knot])
        repeats++;
    size_t first = dropped - size_min(dropped, degree + 1);
    size_t count = size_min(knot + degree + 1 - repeats, remover->count - 1) - first;
    for (size_t i = first; i < first + count; i++)
        removal->controls[i - first] = remover->controls[i + (i >= dropped)];
    for (size_t i = first; i <= first + count + degree; i++)
        removal->knots[i - first] = knots[i + (i >= knot)];
    removal->first = first;
    removal->curve = (Curve){3, {degree, count, removal->knots}, removal->controls};

    double shares[MAX_ORDER + 1];
    for (size_t i = dropped; i <= knot - repeats; i++)
        shares[i + 1 - dropped] =
            interval_share((Interval){knots[i], knots[i + degree + 1]}, knots[knot]);
    return solve_controls(remover->controls + dropped - 1, shares, degree - repeats,
                          removal->controls + dropped - 1 - first);
}

static bool measure_gap(Context *ctx, const Curve *given, const Curve *curve, double limit,
                        double *gap) {
    const Basis *basis = &curve->basis;
    *gap = 0;
    for (size_t s = basis_span_from(basis, 0); s < basis->count && *gap <= limit;
         s = basis_span_from(basis, s + 1)) {
        Bezier piece;
        curve_piece(curve, s, &piece);
        if (!curve_piece_gap(ctx, given, &piece, limit, gap)) return false;
    }
    return true;
}

static bool try_removal(Context *ctx, Remover *remover, size_t knot, bool *removed) {
    Removal removal;
    double gap = INFINITY;
    if (plan_removal(remover, knot, &removal) &&
        !measure_gap(ctx, remover->given, &removal.curve, remover->allowed, &gap))
        return false;
    *removed = gap <= remover->allowed;
    if (!*removed) return context_poll(ctx);

    size_t dropped = knot - remover->degree;
    remover->count--;
    memmove(remover->knots + knot, remover->knots + knot + 1,
            (remover->count + 1 - dropped) * sizeof(double));
    memmove(remover->controls + dropped, remover->controls + dropped + 1,
            (remover->count - dropped) * sizeof(Control));
    memcpy(remover->controls + removal.first, removal.controls,
           removal.curve.basis.count * sizeof(Control));
    return true;
}

// The curve is rebuilt in place, only a little ahead of the knot in hand, so that a removal has few
// controls to move down.
static bool run_pass(Context *ctx, Remover *remover) {
    size_t degree = remover->degree, total = remover->count, taken = degree + 1;
    double *knots = remover->knots;
    remover->count = taken;
    for (size_t knot = degree + 1;;) {
        for (; taken < total && remover->count <= knot + degree + 1; taken++, remover->count++) {
            remover->controls[remover->count] = remover->controls[taken];
            knots[remover->count + degree + 1] = knots[taken + degree + 1];
        }
        if (knot >= remover->count) return true;
        bool is_repeat = knots[knot - 1] == knots[knot], removed = false;
        if (knots[knot] < knots[knot + 1] && !try_removal(ctx, remover, knot, &removed))
            return false;
        knot = removed && is_repeat ? knot - 1 : knot + 1;
    }
}

static bool remove_knots(Context *ctx, Remover *remover, double allowed) {
    for (size_t stage = 0; stage < COUNT_OF(STAGES); stage++) {
        remover->allowed = STAGES[stage] * allowed;
        size_t before = 0;
        do {
            before = remover->count;
            if (!run_pass(ctx, remover)) return false;
        } while (before - remover->count > before / WORTH_A_PASS);
    }
    return true;
}

bool curve_simplify(Context *ctx, const Curve *curve, double tolerance,
                    SimplifiedCurve *simplified) {
    double magnitude = box_magnitude(curve_control_box(curve)), rounding = rounding_at(magnitude);
    if (tolerance < 2 * rounding)
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "a tolerance of %g is lost in rounding at coordinates as large as %g",
                    tolerance, magnitude);
    Curve *result = &simplified->curve;
    if (!curve_restrict(ctx, curve, curve_domain(curve), curve->basis.degree, result)) return false;
    Basis *basis = &result->basis;
    Remover remover = {curve, .degree = basis->degree, basis->count,
                       NEW_COPY(ctx, double, basis->knots, basis_knot_count(basis)),
                       result->controls};
    if (!remover.knots || !remove_knots(ctx, &remover, tolerance - rounding)) return false;

    bool unchanged = remover.count == basis->count;
    *basis = (Basis){remover.degree, remover.count, remover.knots};
    double gap = 0;
    if (!unchanged && !measure_gap(ctx, curve, result, INFINITY, &gap)) return false;
    simplified->error_bound = unchanged ? 0 : lesser(gap + rounding, tolerance);
    return true;
}
