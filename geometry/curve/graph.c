// A piece is monotone if its values at its ends and extrema are. The parameter for an x is then the
// one root of a polynomial.
#include "geometry/curve/graph.h"

#include "geometry/base/search.h"

// `*reached` is the largest signed x so far.
static bool check_piece(Context *ctx, const Graph *graph, const Bezier *piece, double *reached) {
    double shares[2 * MAX_DEGREE + 2] = {0};
    size_t count = 1 + bezier_extrema(piece, (Vec3){1, 0, 0}, shares + 1);
    shares[count++] = 1;
    for (size_t i = 0; i < count; i++) {
        double x = graph->sign * bezier_point(piece, shares[i]).x;
        if (x < *reached - graph->rounding)
            return FAIL(ctx, STATUS_INVALID,
                        "the curve must be monotone in x, but it turns back at x = %.15g",
                        graph->sign * *reached);
        *reached = greater(*reached, x);
    }
    return context_poll(ctx);
}

bool graph_build(Context *ctx, const Curve *curve, Graph *graph) {
    Interval domain = curve_domain(curve);
    double first = curve_point(curve, domain.low).x, last = curve_point(curve, domain.high).x;
    Interval range = interval_between(first, last);
    size_t count = basis_piece_count(&curve->basis);
    double rounding =
        MODEL_PRECISION * interval_width(range) + rounding_at(greater(fabs(first), fabs(last)));
    *graph = (Graph){*curve,
                     last < first ? -1 : 1,
                     range,
                     rounding,
                     count,
                     NEW(ctx, size_t, count),
                     NEW(ctx, double, count)};
    if (!graph->spans || !graph->starts) return false;

    double reached = graph->sign * first;
    for (size_t i = 0, span = 0; i < count; i++, span++) {
        Bezier piece;
        graph->spans[i] = span = basis_span_from(&curve->basis, span);
        curve_piece(curve, span, &piece);
        graph->starts[i] = greater(reached, graph->sign * bezier_start(&piece).x);
        if (!check_piece(ctx, graph, &piece, &reached)) return false;
    }
    return true;
}

bool graph_parameter(Context *ctx, const Graph *graph, double x, double *t) {
    size_t span = graph->spans[last_at_most(graph->starts, graph->count, graph->sign * x)];
    Bezier piece;
    curve_piece(&graph->curve, span, &piece);
    double beyond = graph->sign * (x - bezier_end(&piece).x);
    if (beyond > graph->rounding)
        return FAIL(ctx, STATUS_INVALID,
                    "x = %.15g lies in a gap of the curve, which starts at %.15g", x,
                    bezier_end(&piece).x);

    double height[MAX_ORDER], roots[MAX_ORDER] = {0};
    bezier_height(&piece, (Vec3){x, 0, 0}, (Vec3){1, 0, 0}, height);
    if (beyond < 0) bernstein_roots(height, piece.degree, roots);
    *t = curve_span_parameter(&graph->curve, span, beyond < 0 ? roots[0] : 1);
    return context_poll(ctx);
}
