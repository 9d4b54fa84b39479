// The change of parameter is a rising quadratic spline with one extra knot in each interval:
// Schumaker, "On shape preserving quadratic spline interpolation" (1983). Its composition with a
// Bezier piece is again a Bezier piece.
#include "geometry/curve/compose.h"

#include <string.h>

#include "geometry/curve/construct.h"

// A retiming this near to linear, as a share of its range, is taken to be.
#define LINEAR_SLACK 1e-10

bool assembly_add(Context *ctx, Assembly *assembly, const Bezier *piece) {
    double *knots = NEW(ctx, double, 2 * (piece->degree + 1));
    Control *controls = NEW_COPY(ctx, Control, piece->controls, piece->degree + 1);
    if (!knots || !controls || !context_poll(ctx)) return false;
    if (assembly->pieces.count > 0) {
        const Curve *last = &ARRAY_LAST(&assembly->pieces);
        Vec3 end = last->controls[last->basis.count - 1].point;
        if (points_coincide(end, controls->point, box_magnitude(bezier_box(piece))))
            controls->point = end;
    } else if (!ARRAY_PUSH(ctx, &assembly->breaks, piece->range.low)) {
        return false;
    }
    Curve curve = {3, basis_bezier(piece->degree, piece->range, knots), controls};
    return ARRAY_PUSH(ctx, &assembly->pieces, curve) &&
           ARRAY_PUSH(ctx, &assembly->breaks, piece->range.high);
}

bool assembly_finish(Context *ctx, const Assembly *assembly, size_t dimension, Curve *curve) {
    if (!curve_join_at(ctx, assembly->pieces.items, assembly->breaks.items, assembly->pieces.count,
                       curve))
        return false;
    curve->dimension = dimension;
    return true;
}

// Makes a piece that of its composition with the quadratic whose coefficients are 0, `middle`, 1.
static void compose_piece(Bezier *piece, double middle) {
    const double rising[3] = {0, middle, 1}, falling[3] = {1, 1 - middle, 0};
    size_t degree = piece->degree;
    double functions[MAX_ORDER / 2 + 1][MAX_ORDER] = {{1}}; // the Bernstein basis, composed
    for (size_t level = 1; level <= degree; level++) {
        for (size_t j = level + 1; j-- > 0;) {
            double sum[MAX_ORDER] = {0};
            if (j < level) bernstein_add_product(functions[j], 2 * level - 2, falling, 2, 1, sum);
            if (j > 0) bernstein_add_product(functions[j - 1], 2 * level - 2, rising, 2, 1, sum);
            memcpy(functions[j], sum, sizeof sum);
        }
    }
    Bezier given = *piece;
    piece->degree = 2 * degree;
    for (size_t k = 0; k <= 2 * degree; k++) {
        double shares[MAX_ORDER];
        for (size_t j = 0; j <= degree; j++)
            shares[j] = functions[j][k];
        piece->controls[k] = controls_blend(given.controls, 1, shares, degree + 1);
    }
}

// The value of a quadratic's blossom.
static double blossom(const double map[3], double s, double t) {
    return lerp(lerp(map[0], map[1], s), lerp(map[1], map[2], s), t);
}

// Adds the curve's pieces along one quadratic, which spans `range` of the new parameter.
static bool add_stretch(Context *ctx, const Curve *curve, const double map[3], Interval range,
                        Assembly *assembly) {
    double precision = MODEL_PRECISION * (map[2] - map[0]);
    for (double from = 0; from < 1;) {
        Bezier piece;
        double start = blossom(map, from, from), to = 1, roots[2];
        curve_piece(curve, basis_find_span(&curve->basis, start + precision), &piece);
        double knot = piece.range.high, offsets[3] = {map[0] - knot, map[1] - knot, map[2] - knot};
        if (knot < map[2] - precision && bernstein_roots(offsets, 2, roots) > 0 && roots[0] > from)
            to = roots[0];

        Interval part = {start, blossom(map, to, to)};
        controls_narrow(piece.controls, piece.degree, 1, interval_shares(piece.range, part));
        compose_piece(&piece, interval_share(part, blossom(map, from, to)));
        piece.range = (Interval){interval_at(range, from), interval_at(range, to)};
        if (!context_poll(ctx) ||
            (piece.range.high > piece.range.low && !assembly_add(ctx, assembly, &piece)))
            return false;
        from = to;
    }
    return true;
}

static double secant(const Retiming *retiming, size_t interval) {
    return (retiming->old_t[interval + 1] - retiming->old_t[interval]) /
           (retiming->new_t[interval + 1] - retiming->new_t[interval]);
}

// A harmonic mean is less than twice either secant, which keeps the spline rising.
static double speed_at(const Retiming *retiming, size_t node) {
    size_t last = retiming->count - 2;
    size_t before = node > 0 ? node - 1 : retiming->periodic ? last : 0;
    size_t after = node <= last ? node : retiming->periodic ? 0 : last;
    return 2 / (1 / secant(retiming, before) + 1 / secant(retiming, after));
}

static bool is_linear(const Retiming *retiming, Interval new_range, Interval old_range) {
    for (size_t i = 0; i < retiming->count; i++)
        if (fabs(interval_share(new_range, retiming->new_t[i]) -
                 interval_share(old_range, retiming->old_t[i])) > LINEAR_SLACK)
            return false;
    return true;
}

bool curve_retime(Context *ctx, const Curve *curve, const Retiming *retiming, Curve *result) {
    const double *new_t = retiming->new_t, *old_t = retiming->old_t;
    Interval new_range = {new_t[0], new_t[retiming->count - 1]},
             old_range = {old_t[0], old_t[retiming->count - 1]};
    if (is_linear(retiming, new_range, old_range)) {
        Curve part;
        if (!curve_restrict(ctx, curve, old_range, curve->basis.degree, &part)) return false;
        *result = part;
        return basis_remap(ctx, &part.basis, new_range, &result->basis);
    }
    if (2 * curve->basis.degree > MAX_DEGREE)
        return FAIL(ctx, STATUS_INVALID,
                    "this curve must change its pace to match the others, which needs a degree of "
                    "at most %d",
                    MAX_DEGREE / 2);

    Assembly assembly = {0};
    for (size_t i = 0; i + 1 < retiming->count; i++) {
        double quarter = (new_t[i + 1] - new_t[i]) / 4, middle = lerp(new_t[i], new_t[i + 1], 0.5);
        double first = old_t[i] + quarter * speed_at(retiming, i);
        double second = old_t[i + 1] - quarter * speed_at(retiming, i + 1),
               joint = lerp(first, second, 0.5);
        if (!add_stretch(ctx, curve, (double[]){old_t[i], first, joint},
                         (Interval){new_t[i], middle}, &assembly) ||
            !add_stretch(ctx, curve, (double[]){joint, second, old_t[i + 1]},
                         (Interval){middle, new_t[i + 1]}, &assembly))
            return false;
    }
    return assembly_finish(ctx, &assembly, curve->dimension, result);
}
