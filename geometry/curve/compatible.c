// A shared basis has the highest degree and all the knots: Piegl and Tiller, "The NURBS Book",
// arc 8.4. Shared weights are a common denominator, multiplied out one Bezier piece at a time.
#include "geometry/curve/compatible.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/base/array.h"
#include "geometry/curve/gap.h"

// A distinct inner knot, and the number of derivatives that are continuous there.
typedef struct Break {
    double t;
    ptrdiff_t smoothness; // the degree less the multiplicity: -1 at a gap
} Break;

typedef ARRAY(Break) Breaks;

static int compare_breaks(const void *a, const void *b) {
    return compare_numbers(((const Break *)a)->t, ((const Break *)b)->t);
}

static bool clamp_to_unit(Context *ctx, Curve *curve) {
    Curve clamped;
    if (!curve_restrict(ctx, curve, curve_domain(curve), curve->basis.degree, &clamped))
        return false;
    *curve = (Curve){clamped.dimension, .controls = clamped.controls};
    return basis_remap(ctx, &clamped.basis, (Interval){0, 1}, &curve->basis);
}

static bool list_breaks(Context *ctx, const Curve *curves, size_t count, Breaks *breaks) {
    if (!ARRAY_RESERVE(ctx, breaks, 1)) return false;
    for (const Curve *curve = curves; curve < curves + count; curve++) {
        const Basis *basis = &curve->basis;
        for (size_t i = basis->degree + 1, next = 0; i < basis->count; i = next) {
            next = basis_span_from(basis, i) + 1;
            Break joint = {basis->knots[i], (ptrdiff_t)basis->degree - (ptrdiff_t)(next - i)};
            if (!context_poll(ctx) || !ARRAY_PUSH(ctx, breaks, joint)) return false;
        }
    }
    qsort(breaks->items, breaks->count, sizeof *breaks->items, compare_breaks);
    return true;
}

// The last break is at or past t.
static const Break *first_break_from(const Breaks *breaks, double t) {
    size_t low = 0, high = breaks->count - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (breaks->items[middle].t < t)
            low = middle + 1;
        else
            high = middle;
    }
    return &breaks->items[low];
}

// Moves each knot down onto the lowest break that differs from it only by rounding, unless that
// would merge two of the curve's own. Otherwise 1/3 and 1 - 2/3 would leave a sliver of a span.
static bool snap_knots(Context *ctx, const Breaks *breaks, Basis *basis) {
    double *knots = NEW_COPY(ctx, double, basis->knots, basis_knot_count(basis));
    if (!knots) return false;
    const Break *lowest = breaks->items;
    for (size_t i = basis->degree + 1; i < basis->count; i++) {
        double t = basis->knots[i], previous = basis->knots[i - 1];
        if (t != previous)
            lowest = first_break_from(breaks, greater(t - ROUNDING_GAP, nextafter(previous, t)));
        knots[i] = lowest->t;
    }
    basis->knots = knots;
    return context_check_time(ctx);
}

// Puts the curves on [0, 1], and finds the least smoothness of any of them at each knot.
static bool align_curves(Context *ctx, Curve *curves, size_t count, Breaks *breaks) {
    for (size_t i = 0; i < count; i++)
        if (!clamp_to_unit(ctx, &curves[i])) return false;
    if (!list_breaks(ctx, curves, count, breaks)) return false;
    for (size_t i = 0; i < count; i++)
        if (!snap_knots(ctx, breaks, &curves[i].basis)) return false;
    breaks->count = 0;
    if (!list_breaks(ctx, curves, count, breaks)) return false;

    size_t kept = 0;
    for (size_t i = 0; i < breaks->count; i++) {
        Break joint = breaks->items[i];
        if (kept == 0 || breaks->items[kept - 1].t != joint.t)
            breaks->items[kept++] = joint;
        else if (joint.smoothness < breaks->items[kept - 1].smoothness)
            breaks->items[kept - 1] = joint;
    }
    breaks->count = kept;
    return true;
}

// The basis with these breaks, at none of which it is smoother than `most`.
static bool basis_on_breaks(Context *ctx, const Breaks *breaks, size_t degree, ptrdiff_t most,
                            Basis *basis) {
    NumberArray knots = {0};
    for (size_t i = 0; i < breaks->count + 2; i++) {
        Break joint = i == 0 || i > breaks->count ? (Break){i > 0, -1} : breaks->items[i - 1];
        for (ptrdiff_t k = joint.smoothness < most ? joint.smoothness : most; k < (ptrdiff_t)degree;
             k++)
            if (!ARRAY_PUSH(ctx, &knots, joint.t)) return false;
    }
    *basis = (Basis){degree, knots.count - degree - 1, knots.items};
    return knots.items != NULL;
}

// The distinct denominators among some curves.
typedef struct Factors {
    size_t count;
    Curve curves[MAX_DEGREE];
    size_t degree;  // of their product
    uint32_t *own;  // each curve's factor; NO_INDEX for a polynomial
    size_t highest; // the highest degree of a curve times the factors that it lacks
} Factors;

static bool weights_are_proportional(const Curve *a, const Curve *b) {
    if (a->basis.degree != b->basis.degree || a->basis.count != b->basis.count ||
        memcmp(a->basis.knots, b->basis.knots, basis_knot_count(&a->basis) * sizeof(double)) != 0)
        return false;
    double ratio = a->controls[0].weight / b->controls[0].weight;
    for (size_t i = 1; i < a->basis.count; i++)
        if (fabs(a->controls[i].weight / b->controls[i].weight - ratio) > ROUNDING_GAP * ratio)
            return false;
    return true;
}

static void find_factors(const Curve *curves, size_t count, Factors *factors) {
    size_t polynomial_degree = 0;
    for (size_t i = 0; i < count && factors->degree <= MAX_DEGREE; i++) {
        const Curve *curve = &curves[i];
        factors->own[i] = NO_INDEX;
        if (!controls_are_rational(curve->controls, curve->basis.count)) {
            polynomial_degree = size_max(polynomial_degree, curve->basis.degree);
            continue;
        }
        uint32_t own = 0;
        while (own < factors->count && !weights_are_proportional(curve, &factors->curves[own]))
            own++;
        factors->own[i] = own;
        if (own < factors->count) continue;
        factors->degree += curve->basis.degree;
        if (factors->degree <= MAX_DEGREE) factors->curves[factors->count++] = *curve;
    }
    factors->highest = factors->degree + polynomial_degree;
}

// Multiplies a piece's numerator and denominator by the weights of `factor`, times `scale`.
static void expand_piece(Bezier *piece, const Bezier *factor, double scale) {
    size_t degree = piece->degree + factor->degree;
    double own_row[MAX_ORDER], factor_row[MAX_ORDER], shares[MAX_ORDER];
    binomial_row(piece->degree, own_row);
    binomial_row(factor->degree, factor_row);
    for (size_t k = degree + 1; k-- > 0;) {
        size_t first = k - size_min(k, factor->degree),
               count = size_min(k, piece->degree) + 1 - first;
        double total = 0, ways = 0;
        for (size_t i = 0; i < count; i++) {
            double binomials = own_row[first + i] * factor_row[k - first - i];
            shares[i] = binomials * factor->controls[k - first - i].weight;
            total += shares[i];
            ways += binomials;
        }
        for (size_t i = 0; i < count; i++)
            shares[i] /= total;
        piece->controls[k] = controls_blend(piece->controls + first, 1, shares, count);
        piece->controls[k].weight *= scale * total / ways;
    }
    piece->degree = degree;
}

// `basis` has Bezier pieces.
static bool expand_curve(Context *ctx, const Factors *factors, uint32_t own, const Basis *basis,
                         Curve *curve) {
    Control *controls = NEW(ctx, Control, basis->count);
    if (!controls) return false;
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        if (!context_check_time(ctx)) return false;
        Bezier piece, factor = {0};
        curve_piece_over(curve, basis_span_range(basis, s), &piece);
        for (size_t i = 0; i < factors->count; i++) {
            if (i == own) continue;
            curve_piece_over(&factors->curves[i], basis_span_range(basis, s), &factor);
            expand_piece(&piece, &factor, 1 / factors->curves[i].controls[0].weight);
        }
        factor.degree = basis->degree - piece.degree;
        for (size_t i = 0; i <= factor.degree; i++)
            factor.controls[i].weight = 1;
        expand_piece(&piece, &factor, 1 / curve->controls[0].weight);
        memcpy(controls + s - basis->degree, piece.controls, (piece.degree + 1) * sizeof *controls);
    }
    *curve = (Curve){curve->dimension, *basis, controls};
    return true;
}

static bool survey_curves(Context *ctx, Curve *curves, size_t count, Breaks *breaks,
                          Factors *factors) {
    if (!align_curves(ctx, curves, count, breaks)) return false;
    find_factors(curves, count, factors);
    return true;
}

// Whether the curves' weights differ, and have a common denominator of a degree that is allowed.
static bool must_expand(const Factors *factors) {
    bool alike =
        factors->count == 0 || (factors->count == 1 && factors->highest == factors->degree);
    return !alike && factors->highest <= MAX_DEGREE;
}

static bool shared_basis(Context *ctx, const Curve *curves, size_t count, const Breaks *breaks,
                         const Factors *factors, Basis *basis) {
    if (must_expand(factors)) return basis_on_breaks(ctx, breaks, factors->highest, 0, basis);
    size_t degree = 1;
    for (size_t i = 0; i < count; i++)
        degree = size_max(degree, curves[i].basis.degree);
    return basis_on_breaks(ctx, breaks, degree, MAX_DEGREE, basis);
}

bool curves_share_weights(Context *ctx, Curve *curves, size_t count, bool *shared) {
    Breaks breaks = {0};
    Factors factors = {.own = NEW(ctx, uint32_t, count)};
    Basis basis;
    if (!factors.own || !survey_curves(ctx, curves, count, &breaks, &factors) ||
        !shared_basis(ctx, curves, count, &breaks, &factors, &basis) ||
        !context_allow_points(ctx, (double)count * (double)basis.count))
        return false;
    *shared = factors.highest <= MAX_DEGREE;
    for (size_t i = 0; i < count; i++)
        if (must_expand(&factors) ? !expand_curve(ctx, &factors, factors.own[i], &basis, &curves[i])
                                  : !curve_in_basis(ctx, &curves[i], &basis, &curves[i]))
            return false;
    return true;
}

bool curves_shared_size(Context *ctx, const Curve *curves, size_t count, SharedSize *size) {
    SCRATCH(scratch, ctx);
    Curve *copies = NEW_COPY(&scratch, Curve, curves, count);
    Breaks breaks = {0};
    Factors factors = {.own = NEW(&scratch, uint32_t, count)};
    Basis basis;
    if (!copies || !factors.own || !survey_curves(&scratch, copies, count, &breaks, &factors) ||
        !shared_basis(&scratch, copies, count, &breaks, &factors, &basis))
        return false;
    *size = (SharedSize){basis.count, .shares_weights = factors.highest <= MAX_DEGREE};
    for (size_t i = 0; i < count; i++)
        size->largest_own = size_max(size->largest_own, curves[i].basis.count);
    return true;
}
