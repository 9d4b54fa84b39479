// No curve but a line has unit speed exactly: Farouki and Sakkalis, "Real rational curves are not
// 'unit speed'" (1991). So each simple arc becomes Hermite cubics with unit tangents, halved until
// they keep pace with it.
#include "geometry/curve/unit_speed.h"

#include "geometry/curve/arc_length.h"
#include "geometry/curve/compose.h"

// A cubic is compared at the ends of so many steps, with an allowance for a peak between two.
#define STEPS 8
#define PEAK_ALLOWANCE 1.25

typedef struct Pacer {
    double tolerance;
    double shortest; // a part no longer than this is left to its neighbour
    double length;   // so far
    double error;
    Assembly assembly;
    // Of the arc in hand. `end`, where the last piece ended, is measured from `origin` as it is.
    Bezier arc;
    Vec3 origin, end;
    double rounding;
} Pacer;

// `marks` are the lengths at the part's steps.
static double fit_part(const Pacer *pacer, const Bezier *part, const double *marks, Bezier *fit) {
    Vec3 start = pacer->end, end = bezier_end(part);
    double length = marks[STEPS], error = 0;
    Vec3 leaving = bezier_start_direction(part, pacer->rounding);
    Vec3 arriving = bezier_end_direction(part, pacer->rounding);
    fit->degree = part->degree == 1 ? 1 : 3;
    fit->controls[0] = (Control){start, 1};
    fit->controls[1] = (Control){vec3_add_scaled(start, leaving, length / 3), 1};
    fit->controls[2] = (Control){vec3_add_scaled(end, arriving, -length / 3), 1};
    fit->controls[fit->degree] = (Control){end, 1};
    for (int i = 1; part->degree > 1 && i < STEPS; i++)
        error = greater(error, vec3_distance(bezier_point(part, (double)i / STEPS),
                                             bezier_point(fit, marks[i] / length)));
    return PEAK_ALLOWANCE * error;
}

static bool add_part(Context *ctx, Pacer *pacer, Interval shares) {
    Bezier part, fit;
    double marks[STEPS + 1] = {0};
    bezier_narrow(&pacer->arc, shares, &part);
    for (int i = 1; i <= STEPS; i++) {
        if (!simple_arc_length(ctx, &part, (Interval){(i - 1.0) / STEPS, (double)i / STEPS},
                               &marks[i]))
            return false;
        marks[i] += marks[i - 1];
    }
    if (marks[STEPS] <= pacer->shortest) {
        pacer->length += marks[STEPS];
        return true;
    }
    double error = fit_part(pacer, &part, marks, &fit), middle = interval_at(shares, 0.5);
    if (error > pacer->tolerance)
        return add_part(ctx, pacer, (Interval){shares.low, middle}) &&
               add_part(ctx, pacer, (Interval){middle, shares.high});

    const NumberArray *breaks = &pacer->assembly.breaks;
    pacer->error = greater(pacer->error, error);
    pacer->length += marks[STEPS];
    pacer->end = bezier_end(&fit);
    fit.range = (Interval){breaks->count ? ARRAY_LAST(breaks) : 0, pacer->length};
    Affine shift = affine_translation(pacer->origin);
    controls_transform(fit.controls, fit.degree + 1, &shift);
    return context_allow_points(ctx, (double)(fit.degree * breaks->count)) &&
           assembly_add(ctx, &pacer->assembly, &fit);
}

static bool add_run(Context *ctx, Pacer *pacer, const SimpleArcs *arcs, SimpleArcRun run) {
    for (size_t i = run.first; i < run.first + run.count; i++) {
        Vec3 origin = curve_span_origin(&arcs->curve, arcs->items[i].span);
        simple_arc_piece(arcs, i, origin, &pacer->arc);
        pacer->end = i == run.first ? bezier_start(&pacer->arc)
                                    : vec3_add(pacer->end, vec3_sub(pacer->origin, origin));
        pacer->origin = origin;
        pacer->rounding = curve_span_rounding(&arcs->curve, arcs->items[i].span);
        if (!add_part(ctx, pacer, (Interval){0, 1})) return false;
    }
    return true;
}

bool curve_at_unit_speed(Context *ctx, const Curve *curve, double tolerance, Curve *result,
                         double *error) {
    SCRATCH(scratch, ctx);
    ArcLengthTable lengths;
    if (!arc_length_build(&scratch, curve, &lengths)) return false;
    double length = arc_length_length(&lengths);
    double rounding = rounding_at(length + box_magnitude(curve_control_box(curve)));
    if (curve->basis.degree > 1 && tolerance < precision_at(length) + 2 * rounding)
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "a tolerance of %g is lost in rounding over a length of %g", tolerance, length);

    Pacer pacer = {tolerance, rounding};
    for (size_t i = 0; i < lengths.arcs.run_count; i++)
        if (!add_run(&scratch, &pacer, &lengths.arcs, lengths.arcs.runs[i])) return false;
    if (pacer.assembly.pieces.count == 0)
        return FAIL(ctx, STATUS_INVALID, "this curve has no length to serve as its parameter");
    // Every distance up to the measured length must lie in the domain.
    double *end = &ARRAY_LAST(&pacer.assembly.breaks);
    *end = greater(*end, length);
    *error = pacer.error;
    return assembly_finish(ctx, &pacer.assembly, curve->dimension, result);
}
