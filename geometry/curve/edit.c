// Both only choose a new basis; basis_transfer finds the controls in it.
#include "geometry/curve/edit.h"

#include "geometry/base/array.h"

bool curve_insert_knots(Context *ctx, const Curve *curve, double *knots, size_t count,
                        Curve *refined) {
    const Basis *basis = &curve->basis;
    Interval domain = curve_domain(curve);
    size_t order = basis->degree + 1, old_count = basis_knot_count(basis), total = 0;
    double *merged = NEW(ctx, double, old_count + count);
    if (!merged) return false;
    sort_numbers(knots, count);
    for (size_t old = 0, added = 0; old < old_count;) {
        bool adds = added < count && knots[added] < basis->knots[old];
        double knot = adds ? knots[added++] : basis->knots[old++];
        if (adds && knot <= domain.low) continue;
        if (total >= order && merged[total - order] == knot)
            return FAIL(ctx, STATUS_INVALID,
                        "the knot %.15g would repeat more than degree + 1 = %zu times", knot,
                        order);
        merged[total++] = knot;
    }
    return curve_in_basis(ctx, curve, &(Basis){basis->degree, total - order, merged}, refined);
}

bool curve_split(Context *ctx, const Curve *curve, double *cuts, size_t count, CurveParts *parts) {
    Interval domain = curve_domain(curve);
    *parts = (CurveParts){NEW(ctx, Curve, count + 1)};
    if (!parts->items) return false;
    sort_numbers(cuts, count);
    Interval range = {domain.low, domain.low};
    for (size_t i = 0; i <= count; i++) {
        range = (Interval){range.high, i < count ? cuts[i] : domain.high};
        if (range.low < range.high &&
            !curve_restrict(ctx, curve, range, curve->basis.degree, &parts->items[parts->count++]))
            return false;
    }
    return true;
}
