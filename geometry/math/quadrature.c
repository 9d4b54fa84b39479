// Gauss-Legendre panels, each halved until its halves agree with the whole.
#include "geometry/math/quadrature.h"

#define MAX_HALVINGS 44 // below which the nodes of a panel round together

// The 8-point rule on [-1, 1] is symmetric; these are its positive nodes.
static const struct {
    double node, weight;
} RULE[] = {
    {0.18343464249564978, 0.36268378337836177},
    {0.525532409916329, 0.31370664587788705},
    {0.7966664774136267, 0.22238103445337434},
    {0.9602898564975362, 0.10122853629037669},
};

typedef struct Panel {
    Interval range;
    double sums[MAX_INTEGRANDS];
    double sizes[MAX_INTEGRANDS]; // integrals of the absolute values
} Panel;

static bool measure_panel(Context *ctx, const Integrand *integrand, Interval range, Panel *panel) {
    *panel = (Panel){.range = range};
    double middle = interval_at(range, 0.5), half = interval_width(range) / 2;
    for (size_t i = 0; i < 2 * COUNT_OF(RULE); i++) {
        double values[MAX_INTEGRANDS], offset = half * RULE[i / 2].node;
        double x = i % 2 ? middle + offset : middle - offset;
        if (!integrand->evaluate(ctx, integrand->data, x, values)) return false;
        for (size_t k = 0; k < integrand->count; k++) {
            double term = values[k] * half * RULE[i / 2].weight;
            panel->sums[k] += term;
            panel->sizes[k] += fabs(term);
        }
    }
    return context_poll(ctx);
}

// `allowed` is the error that each panel may have. It does not shrink with the panel, because an
// accepted pair of halves is far more accurate than the whole that it was compared with.
static bool refine(Context *ctx, const Integrand *integrand, const Panel *whole,
                   const double *allowed, int halvings, double *sums) {
    Panel left, right;
    double middle = interval_at(whole->range, 0.5);
    if (!measure_panel(ctx, integrand, (Interval){whole->range.low, middle}, &left) ||
        !measure_panel(ctx, integrand, (Interval){middle, whole->range.high}, &right))
        return false;

    bool agree = true;
    double raised[MAX_INTEGRANDS] = {0};
    for (size_t k = 0; k < integrand->count; k++) {
        raised[k] = greater(allowed[k], integrand->relative * (left.sizes[k] + right.sizes[k]));
        agree = agree && fabs(left.sums[k] + right.sums[k] - whole->sums[k]) <= raised[k];
    }
    if (agree) {
        for (size_t k = 0; k < integrand->count; k++)
            sums[k] += left.sums[k] + right.sums[k];
        return true;
    }
    if (halvings == MAX_HALVINGS)
        return FAIL(ctx, STATUS_NOT_CONVERGED, "an integral does not converge near %g", middle);
    return refine(ctx, integrand, &left, raised, halvings + 1, sums) &&
           refine(ctx, integrand, &right, raised, halvings + 1, sums);
}

bool integrate(Context *ctx, const Integrand *integrand, Interval range, double *sums) {
    Panel whole;
    return range.low == range.high ||
           (measure_panel(ctx, integrand, range, &whole) &&
            refine(ctx, integrand, &whole, integrand->absolute, 0, sums));
}
