// Walks along the curve, taking the longest chord that bezier_deviation proves close enough. The
// deviation grows as the square of the step, so one chord predicts the next, as in the step-size
// control of an ODE solver, and most are accepted at the first try.
#include "geometry/curve/flatten.h"

#include "geometry/base/array.h"
#include "geometry/base/parallel.h"

#define SPANS_PER_TASK 2048

// A step aims at this share of the tolerance, and is long enough once it uses the smaller one.
#define AIM 0.97
#define ENOUGH 0.88 // fewer chords, against more trials for each

// A step is settled when the longest that fits and the shortest that fails differ by this share.
#define SETTLED 0.03
#define MAX_GROWTH 4 // of a step, as far as its estimate can be trusted

// Unit tangents further apart than this make a corner.
#define CORNER 1e-6

// Each trial is this much finer than the last. They go on while the answer might come within the
// margin of the limit on points.
#define TRIAL_STEP 64
#define TRIAL_MARGIN 2

typedef struct Vertex {
    Vec3 point;
    double t;
    bool starts_run;
} Vertex;

typedef struct Trace {
    ARRAY(Vertex) vertices;
    double deviation; // the largest of any chord
} Trace;

typedef struct Flattener {
    const Curve *curve;
    double rounding;  // in any computed point
    double precision; // ends this close are joined
    double allowed;   // for a chord, once those are set aside
    Trace *traces;    // one for each task
} Flattener;

// Pieces that meet smoothly. A place on it is a piece's index plus a share of that piece.
typedef struct SmoothRun {
    Flattener *flattener;
    Trace *trace;
    size_t spans[SPANS_PER_TASK], count;
    Bezier piece; // the one used last
    size_t piece_span;
} SmoothRun;

typedef struct Chord {
    double place; // of its end
    Vec3 end;
    double deviation;
} Chord;

static const Bezier *load_span(SmoothRun *smooth_run, size_t span) {
    if (span != smooth_run->piece_span)
        curve_piece(smooth_run->flattener->curve, span, &smooth_run->piece);
    smooth_run->piece_span = span;
    return &smooth_run->piece;
}

static size_t piece_ending_at(double place) {
    return (size_t)ceil(place) - 1;
}

// Gives up once the deviation is far too large, as only its rough size matters then.
static Chord measure_chord(SmoothRun *smooth_run, double from, Vec3 start, double to) {
    Chord chord = {to};
    size_t first = (size_t)from, last = piece_ending_at(to);
    for (size_t i = last + 1; i-- > first;) {
        Bezier part;
        Interval share = {greater(from - (double)i, 0), lesser(to - (double)i, 1)};
        bezier_narrow(load_span(smooth_run, smooth_run->spans[i]), share, &part);
        if (i == last) chord.end = bezier_end(&part);
        chord.deviation = greater(chord.deviation, bezier_deviation(&part, start, chord.end));
        if (chord.deviation > square(MAX_GROWTH) * smooth_run->flattener->allowed) break;
    }
    return chord;
}

// Finds a chord that fits and is nearly the longest. `*step` is a guess, updated for the next.
static bool find_chord(Context *ctx, SmoothRun *smooth_run, double from, Vec3 start, double *step,
                       Chord *chord) {
    double allowed = smooth_run->flattener->allowed, end = (double)smooth_run->count;
    Interval bracket = {from, INFINITY};
    double to = lesser(greater(from + *step, nextafter(from, end)), end);
    while (to > bracket.low && to < bracket.high) {
        if (!context_poll(ctx)) return false;
        Chord tried = measure_chord(smooth_run, from, start, to);
        bool fits = tried.deviation <= allowed;
        *(fits ? &bracket.low : &bracket.high) = to;
        *step = (to - from) * lesser(sqrt(AIM * allowed / tried.deviation), MAX_GROWTH);
        if (fits) *chord = tried;
        if (fits && tried.deviation >= ENOUGH * allowed) return true;
        if (interval_width(bracket) <= SETTLED * (bracket.low - from)) return true;
        to = lesser(from + *step, end);
        if (bracket.low > from && bracket.high <= end)
            to = interval_at(bracket, clamp(interval_share(bracket, to), 0.25, 0.75));
    }
    return bracket.low > from ||
           FAIL(ctx, STATUS_NOT_CONVERGED,
                "the curve moves too fast near t = %.15g for any step to keep the tolerance",
                smooth_run->piece.range.low);
}

static bool add_chord(Context *ctx, SmoothRun *smooth_run, Chord chord) {
    size_t index = piece_ending_at(chord.place);
    double t = curve_span_parameter(smooth_run->flattener->curve, smooth_run->spans[index],
                                    chord.place - (double)index);
    Trace *trace = smooth_run->trace;
    trace->deviation = greater(trace->deviation, chord.deviation);
    return ARRAY_PUSH(ctx, &trace->vertices, (Vertex){chord.end, t}) &&
           context_allow_points(ctx, (double)trace->vertices.count);
}

// The last chord is whatever was left, and may be a sliver; this evens it with the one before.
static void even_out(SmoothRun *smooth_run, double from, Vec3 start, Chord *before, Chord *last) {
    double middle = lerp(from, last->place, 0.5);
    if (middle <= from || middle >= before->place) return;
    Chord first = measure_chord(smooth_run, from, start, middle);
    Chord second = measure_chord(smooth_run, middle, first.end, last->place);
    if (greater(first.deviation, second.deviation) > smooth_run->flattener->allowed) return;
    *before = first;
    *last = second;
}

static bool flatten_stretch(Context *ctx, SmoothRun *smooth_run) {
    if (smooth_run->count == 0) return true;
    double from = 0, step = 1, end = (double)smooth_run->count;
    Vec3 start = bezier_start(load_span(smooth_run, smooth_run->spans[0]));
    Chord chord = {0}, next = {0};
    if (!find_chord(ctx, smooth_run, from, start, &step, &chord)) return false;
    while (chord.place < end) {
        if (!find_chord(ctx, smooth_run, chord.place, chord.end, &step, &next)) return false;
        if (next.place == end) even_out(smooth_run, from, start, &chord, &next);
        if (!add_chord(ctx, smooth_run, chord)) return false;
        from = chord.place;
        start = chord.end;
        chord = next;
    }
    smooth_run->count = 0;
    return add_chord(ctx, smooth_run, chord);
}

static bool add_piece(Context *ctx, SmoothRun *smooth_run, size_t span, Vec3 *heading) {
    const Flattener *flattener = smooth_run->flattener;
    const Curve *curve = flattener->curve;
    const Bezier *piece = load_span(smooth_run, span);
    Vertex start = {bezier_start(piece), piece->range.low, true};
    Chord whole = {1, bezier_end(piece)};
    if (piece->degree > 1) whole.deviation = bezier_deviation(piece, start.point, whole.end);
    bool straight = whole.deviation <= flattener->rounding;
    bool starts_run =
        start.t == curve_domain(curve).low || curve_gap_before(curve, span, flattener->precision);
    bool smooth =
        !straight && !starts_run &&
        vec3_distance(*heading, bezier_start_direction(piece, flattener->rounding)) < CORNER;
    if (!straight) *heading = bezier_end_direction(piece, flattener->rounding);

    if (!smooth && !flatten_stretch(ctx, smooth_run)) return false;
    if (starts_run && !ARRAY_PUSH(ctx, &smooth_run->trace->vertices, start)) return false;
    smooth_run->spans[smooth_run->count] = span;
    if (straight) return add_chord(ctx, smooth_run, whole);
    smooth_run->count++;
    return true;
}

static bool flatten_spans(Context *ctx, void *job, size_t begin, size_t end) {
    Flattener *flattener = job;
    const Basis *basis = &flattener->curve->basis;
    SmoothRun smooth_run = {flattener, &flattener->traces[begin / SPANS_PER_TASK]};
    Vec3 heading = {0};
    for (size_t s = basis_span_from(basis, begin); s < end; s = basis_span_from(basis, s + 1))
        if (!context_poll(ctx) || !add_piece(ctx, &smooth_run, s, &heading)) return false;
    return flatten_stretch(ctx, &smooth_run);
}

// The widest jump that was drawn over.
static double widest_join(const Flattener *flattener) {
    const Curve *curve = flattener->curve;
    const Basis *basis = &curve->basis;
    double widest = 0;
    for (size_t i = 1; i < basis->count; i++) {
        if (basis->knots[i] != basis->knots[i + basis->degree]) continue;
        double jump = vec3_distance(curve->controls[i - 1].point, curve->controls[i].point);
        if (jump <= flattener->precision) widest = greater(widest, jump);
    }
    return widest;
}

// Returns how far it moved an end.
static double close_runs(Flattening *flattening, double precision) {
    double widest = 0;
    for (size_t i = 0; i < flattening->run_count; i++) {
        CurveRun *run = &flattening->runs[i];
        double gap = vec3_distance(run->points[0], run->points[run->count - 1]);
        run->closed = gap <= precision;
        if (!run->closed) continue;
        run->points[run->count - 1] = run->points[0];
        widest = greater(widest, gap);
    }
    return widest;
}

static bool gather_runs(Context *ctx, const Flattener *flattener, size_t task_count,
                        Flattening *flattening) {
    size_t total = 0;
    for (size_t i = 0; i < task_count; i++)
        total += flattener->traces[i].vertices.count;
    if (!context_allow_points(ctx, (double)total)) return false;
    Vec3 *points = NEW(ctx, Vec3, total);
    double *t = NEW(ctx, double, total), deviation = 0;
    if (!points || !t) return false;

    ARRAY(CurveRun) runs = {0};
    for (size_t i = 0; i < task_count; i++) {
        const Trace *trace = &flattener->traces[i];
        if (!context_check_time(ctx)) return false;
        deviation = greater(deviation, trace->deviation);
        for (size_t j = 0; j < trace->vertices.count; j++) {
            Vertex vertex = trace->vertices.items[j];
            if ((vertex.starts_run || runs.count == 0) &&
                !ARRAY_PUSH(ctx, &runs, (CurveRun){points, t}))
                return false;
            *points++ = vertex.point;
            *t++ = vertex.t;
            ARRAY_LAST(&runs).count++;
        }
    }
    *flattening = (Flattening){runs.items, runs.count, deviation};
    flattening->error_bound +=
        close_runs(flattening, flattener->precision) + widest_join(flattener);
    if (flattener->curve->basis.degree > 1) flattening->error_bound += flattener->rounding;
    return true;
}

static bool flatten(Context *ctx, const Curve *curve, Box box, double tolerance,
                    Flattening *flattening) {
    Flattener flattener = {curve, rounding_at(box_magnitude(box)),
                           lesser(precision_at(box_magnitude(box)), tolerance / 8)};
    flattener.allowed =
        (tolerance - flattener.rounding - 2 * flattener.precision) * (1 - MODEL_PRECISION);
    if (curve->basis.degree > 1 && flattener.allowed < flattener.rounding)
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "a tolerance of %g is lost in rounding at coordinates as large as %g",
                    tolerance, box_magnitude(box));

    SCRATCH(scratch, ctx);
    size_t task_count = (curve->basis.count + SPANS_PER_TASK - 1) / SPANS_PER_TASK;
    flattener.traces = NEW_ZEROED(&scratch, Trace, task_count);
    return flattener.traces &&
           parallel_ranges(&scratch, curve->basis.count, SPANS_PER_TASK, flatten_spans,
                           &flattener) &&
           gather_runs(ctx, &flattener, task_count, flattening);
}

// Refuses at once a tolerance that needs too many points. Their number grows as the inverse square
// root of the tolerance, so coarse trials predict it, apart from a few at each knot and cusp.
static bool check_size(Context *ctx, const Curve *curve, Box box, double tolerance) {
    double pieces = (double)basis_piece_count(&curve->basis), points = pieces;
    double coarse = box_diagonal(box), finest = greater(tolerance, rounding_at(box_magnitude(box)));
    while (curve->basis.degree > 1 && coarse > square(TRIAL_STEP) * finest &&
           TRIAL_MARGIN * points * sqrt(coarse / tolerance) > (double)ctx->budget->limits.points) {
        coarse /= TRIAL_STEP;
        Context scratch = context_scratch(ctx);
        Flattening trial = {0};
        bool ok = flatten(&scratch, curve, box, coarse, &trial);
        points = 0;
        for (size_t i = 0; ok && i < trial.run_count; i++)
            points += (double)trial.runs[i].count;
        context_release(&scratch);
        double growing = points - 2 * (double)curve->basis.degree * pieces;
        if (!ok || !context_allow_points(ctx, ENOUGH * growing * sqrt(coarse / tolerance)))
            return false;
    }
    return true;
}

bool curve_flatten(Context *ctx, const Curve *curve, double tolerance, Flattening *flattening) {
    Box box = curve_control_box(curve);
    return check_size(ctx, curve, box, tolerance) &&
           flatten(ctx, curve, box, tolerance, flattening);
}
