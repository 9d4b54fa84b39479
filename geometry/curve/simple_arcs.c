// Pieces are halved until their control polygons pass the test. At a cusp none ever does, but the
// half that holds it shrinks to a quarter each time, and so is soon lost in rounding.
#include "geometry/curve/simple_arcs.h"

#include "geometry/base/array.h"

#define MAX_TURNING 0.5
#define MAX_WEIGHT_SPREAD 8

typedef struct Cutter {
    const Curve *curve;
    double slack; // ends this close are joined
    ARRAY(Section) sections;
    ARRAY(SectionRun) runs;
    size_t span;  // the one being cut
    double noise; // on that span
} Cutter;

static bool add_section(Context *ctx, Cutter *cutter, Interval share) {
    ARRAY_LAST(&cutter->runs).count++;
    return ARRAY_PUSH(ctx, &cutter->sections,
                      (Section){cutter->span, share, cutter->runs.count - 1});
}

// Overwrites the piece.
static bool cut_piece(Context *ctx, Cutter *cutter, Bezier *piece) {
    while (vec3_magnitude(box_size(bezier_box(piece))) > cutter->noise) {
        if (!context_poll(ctx)) return false;
        if (interval_width(piece->range) <= DBL_EPSILON ||
            (bezier_weight_spread(piece) <= MAX_WEIGHT_SPREAD &&
             bezier_turning(piece, cutter->noise) <= MAX_TURNING))
            return add_section(ctx, cutter, piece->range);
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
    if (!ARRAY_PUSH(ctx, &cutter->runs, (SectionRun){cutter->sections.count})) return false;
    do {
        cutter->span = *span;
        cutter->noise = curve_span_noise(curve, *span);
        curve_piece_from(curve, *span, curve_span_origin(curve, *span), &piece);
        piece.range = (Interval){0, 1};
        if (!cut_piece(ctx, cutter, &piece)) return false;
        *span = basis_span_from(&curve->basis, *span + 1);
    } while (*span < curve->basis.count && !curve_gap_before(curve, *span, cutter->slack));

    SectionRun *run = &ARRAY_LAST(&cutter->runs);
    curve_piece(curve, cutter->span, &piece);
    run->closed = vec3_distance(start, bezier_end(&piece)) <= cutter->slack;
    return run->count > 0 || add_section(ctx, cutter, (Interval){0, 1});
}

bool curve_sections(Context *ctx, const Curve *curve, Sections *sections) {
    Cutter cutter = {curve, curve_join_slack(curve)};
    size_t span = basis_span_from(&curve->basis, 0);
    do {
        if (!cut_run(ctx, &cutter, &span)) return false;
    } while (span < curve->basis.count);
    *sections = (Sections){*curve, cutter.sections.items, cutter.sections.count, cutter.runs.items,
                           cutter.runs.count};
    return true;
}

void section_piece(const Sections *sections, size_t index, Vec3 origin, Bezier *piece) {
    const Section *section = &sections->items[index];
    curve_piece_from(&sections->curve, section->span, origin, piece);
    controls_narrow(piece->controls, piece->degree, 1, section->share);
    piece->range = (Interval){0, 1};
}

double section_parameter(const Sections *sections, size_t index, double share) {
    const Section *section = &sections->items[index];
    return curve_span_parameter(&sections->curve, section->span,
                                interval_at(section->share, share));
}

bool sections_are_closed(const Sections *sections) {
    for (size_t i = 0; i < sections->run_count; i++)
        if (!sections->runs[i].closed) return false;
    return true;
}
