// Pieces are halved until their control polygons pass the test. At a cusp none ever does, but the
// half that holds it shrinks to a quarter each time, and so is soon lost in rounding.
#include "geometry/curve/simple_arcs.h"

#include "geometry/base/array.h"

#define MAX_TURNING 0.5     // in radians: fewer arcs, against chords that guide Newton well
#define MAX_WEIGHT_SPREAD 8 // likewise, for how unevenly the parameter runs

typedef struct Cutter {
    const Curve *curve;
    double precision; // ends this close are joined
    ARRAY(SimpleArc) arcs;
    ARRAY(SimpleArcRun) runs;
    size_t span;     // the one being cut
    double rounding; // on that span
} Cutter;

static bool add_arc(Context *ctx, Cutter *cutter, Interval share) {
    ARRAY_LAST(&cutter->runs).count++;
    return ARRAY_PUSH(ctx, &cutter->arcs, (SimpleArc){cutter->span, share, cutter->runs.count - 1});
}

// Overwrites the piece.
static bool cut_piece(Context *ctx, Cutter *cutter, Bezier *piece) {
    while (vec3_magnitude(box_size(bezier_box(piece))) > cutter->rounding) {
        if (!context_poll(ctx)) return false;
        if (interval_width(piece->range) <= DBL_EPSILON ||
            (bezier_weight_spread(piece) <= MAX_WEIGHT_SPREAD &&
             bezier_turning(piece, cutter->rounding) <= MAX_TURNING))
            return add_arc(ctx, cutter, piece->range);
        Bezier left;
        bezier_split(piece, 0.5, &left, piece);
        if (!cut_piece(ctx, cutter, &left)) return false;
    }
    return context_poll(ctx);
}

// Cuts the run that starts at `*span`, and moves that on to the next run.
static bool cut_run(Context *ctx, Cutter *cutter, size_t *span) {
    const Curve *curve = cutter->curve;
    Bezier piece;
    curve_piece(curve, *span, &piece);
    Vec3 start = bezier_start(&piece);
    if (!ARRAY_PUSH(ctx, &cutter->runs, (SimpleArcRun){cutter->arcs.count})) return false;
    do {
        cutter->span = *span;
        cutter->rounding = curve_span_rounding(curve, *span);
        curve_piece_from(curve, *span, curve_span_origin(curve, *span), &piece);
        piece.range = (Interval){0, 1};
        if (!cut_piece(ctx, cutter, &piece)) return false;
        *span = basis_span_from(&curve->basis, *span + 1);
    } while (*span < curve->basis.count && !curve_gap_before(curve, *span, cutter->precision));

    SimpleArcRun *run = &ARRAY_LAST(&cutter->runs);
    curve_piece(curve, cutter->span, &piece);
    run->closed = vec3_distance(start, bezier_end(&piece)) <= cutter->precision;
    return run->count > 0 || add_arc(ctx, cutter, (Interval){0, 1});
}

bool curve_arcs(Context *ctx, const Curve *curve, SimpleArcs *arcs) {
    Cutter cutter = {curve, curve_precision(curve)};
    size_t span = basis_span_from(&curve->basis, 0);
    do {
        if (!cut_run(ctx, &cutter, &span)) return false;
    } while (span < curve->basis.count);
    *arcs = (SimpleArcs){*curve, cutter.arcs.items, cutter.arcs.count, cutter.runs.items,
                         cutter.runs.count};
    return true;
}

void simple_arc_piece(const SimpleArcs *arcs, size_t index, Vec3 origin, Bezier *piece) {
    const SimpleArc *arc = &arcs->items[index];
    curve_piece_from(&arcs->curve, arc->span, origin, piece);
    controls_narrow(piece->controls, piece->degree, 1, arc->share);
    piece->range = (Interval){0, 1};
}

double simple_arc_parameter(const SimpleArcs *arcs, size_t index, double share) {
    const SimpleArc *arc = &arcs->items[index];
    return curve_span_parameter(&arcs->curve, arc->span, interval_at(arc->share, share));
}

bool arcs_are_closed(const SimpleArcs *arcs) {
    for (size_t i = 0; i < arcs->run_count; i++)
        if (!arcs->runs[i].closed) return false;
    return true;
}
