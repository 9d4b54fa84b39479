// Evenly spread samples are tried as a line, a circle and an ellipse. Failing those, a cubic spline
// interpolates them, and gains a sample in the middle of each step that strays from the edge.
#include "geometry/brep/sew/edge_shape.h"

#include "geometry/curve/conic_fit.h"
#include "geometry/curve/fit.h"

#define FIRST_STEPS 12 // enough to tell conics apart, and to follow a whole turn
// An edge with many guide points starts from one in so many, lest a small bend be stepped over.
#define GUIDES_PER_STEP 6
#define MAX_ROUNDS 24 // of halving; a kink needs about 20
// A spline gives up at this many times its first samples, where its edge is only noise.
#define MAX_GROWTH 64
// Neighbouring steps differ by no more than this factor, or the spline would swing.
#define STEP_RATIO 3

typedef struct Samples {
    Vec3Array points;
    NumberArray places;
} Samples;

static bool add_sample(Context *ctx, Samples *samples, Vec3 point, double place) {
    return ARRAY_PUSH(ctx, &samples->points, point) && ARRAY_PUSH(ctx, &samples->places, place);
}

// At equal lengths along the guide.
static bool spread_samples(Context *ctx, const EdgeGuide *guide, Samples *samples) {
    const Vec3 *points = guide->points;
    size_t last = guide->count - 1, steps = size_max(FIRST_STEPS, last / GUIDES_PER_STEP);
    double length = 0, passed = 0;
    for (size_t i = 0; i < last; i++)
        length += vec3_distance(points[i], points[i + 1]);
    if (!add_sample(ctx, samples, points[0], 0)) return false;
    for (size_t i = 0, step = 1; i < last; i++) {
        Interval chord = {passed, passed + vec3_distance(points[i], points[i + 1])};
        for (; step < steps && length * (double)step / (double)steps < chord.high; step++) {
            double share = interval_share(chord, length * (double)step / (double)steps);
            Vec3 point = vec3_lerp(points[i], points[i + 1], share);
            guide->project(guide->data, (double)i + share, &point);
            if (!context_poll(ctx) || !add_sample(ctx, samples, point, (double)i + share))
                return false;
        }
        passed = chord.high;
    }
    return add_sample(ctx, samples, points[last], (double)last);
}

// The ends may be off the line, so the samples between them are held to their own.
static bool is_line(const EdgeGuide *guide, const Vec3Array *samples, double *error) {
    const Vec3 *points = samples->items;
    size_t last = samples->count - 1;
    *error = 0;
    for (size_t i = 1; i < last; i++) {
        if (segment_distance(points[1], points[last - 1], points[i]) > guide->precision)
            return false;
        *error = greater(*error, segment_distance(points[0], points[last], points[i]));
    }
    return *error <= guide->end_gap;
}

static bool find_conic(const EdgeGuide *guide, const Vec3Array *samples, EdgeShape *shape) {
    const Vec3 *points = samples->items;
    Arc *arc = &shape->arc;
    if (points_on_circle(points + 1, samples->count - 2, guide->precision, arc))
        shape->kind = EDGE_CIRCLE;
    else if (points_on_ellipse(points + 1, samples->count - 2, guide->precision, arc))
        shape->kind = EDGE_ELLIPSE;
    else
        return false;
    arc->start_degrees = arc->end_degrees = arc_degrees_at(arc, points[0]);
    for (size_t i = 1; i < samples->count; i++)
        arc->end_degrees += remainder(arc_degrees_at(arc, points[i]) - arc->end_degrees, 360);
    shape->error = greater(arc_distance(arc, points[0]), arc_distance(arc, ARRAY_LAST(samples)));
    return arc->end_degrees > arc->start_degrees && shape->error <= guide->end_gap;
}

static double step_length(const Samples *samples, size_t step) {
    return step + 1 < samples->points.count
               ? vec3_distance(samples->points.items[step], samples->points.items[step + 1])
               : (double)INFINITY;
}

static bool is_long_step(const Samples *samples, size_t step) {
    double neighbor = lesser(step > 0 ? step_length(samples, step - 1) : (double)INFINITY,
                             step_length(samples, step + 1));
    return step_length(samples, step) > STEP_RATIO * neighbor;
}

// Measures the spline's error, and gives the samples for the next.
static bool halve_steps(Context *ctx, const EdgeGuide *guide, const Samples *samples,
                        FittedCurve *fitted, Samples *finer) {
    const double *places = samples->places.items;
    fitted->max_error = 0;
    for (size_t i = 0; i + 1 < samples->points.count; i++) {
        double place = lerp(places[i], places[i + 1], 0.5);
        Vec3 point = curve_point(&fitted->curve,
                                 lerp(fitted->parameters[i], fitted->parameters[i + 1], 0.5));
        double error = guide->project(guide->data, place, &point);
        fitted->max_error = greater(fitted->max_error, error);
        bool is_halved = (error > guide->accuracy || is_long_step(samples, i)) &&
                         step_length(samples, i) > ESTIMATE_MARGIN * error;
        if (!context_poll(ctx) || !add_sample(ctx, finer, samples->points.items[i], places[i]) ||
            (is_halved && !add_sample(ctx, finer, point, place)))
            return false;
    }
    return add_sample(ctx, finer, ARRAY_LAST(&samples->points), ARRAY_LAST(&samples->places));
}

static bool fit_spline(Context *ctx, Context *scratch, const EdgeGuide *guide, Samples samples,
                       EdgeShape *shape) {
    size_t most = MAX_GROWTH * samples.points.count;
    FittedCurve best = {.max_error = INFINITY}, fitted;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        Samples finer = {0};
        if (!curve_fit(scratch, &(PointList){3, samples.points.count, samples.points.items},
                       &(FitOptions){3, BY_CHORD}, &fitted) ||
            !halve_steps(scratch, guide, &samples, &fitted, &finer))
            return false;
        if (round == 0 || fitted.max_error < best.max_error) best = fitted;
        if (fitted.max_error <= guide->accuracy || finer.points.count == samples.points.count ||
            finer.points.count >= most)
            break;
        samples = finer;
    }
    *shape = (EdgeShape){EDGE_SPLINE, .error = best.max_error};
    return curve_restrict(ctx, &best.curve, curve_domain(&best.curve), best.curve.basis.degree,
                          &shape->curve);
}

bool edge_shape_find(Context *ctx, const EdgeGuide *guide, EdgeShape *shape) {
    SCRATCH(scratch, ctx);
    Samples samples = {0};
    Vec3 ends[] = {guide->points[0], guide->points[guide->count - 1]};
    *shape = (EdgeShape){EDGE_LINE};
    if (guide->project && !spread_samples(&scratch, guide, &samples)) return false;
    if (samples.points.count < FIRST_STEPS || is_line(guide, &samples.points, &shape->error))
        return curve_polyline(ctx, &(PointList){3, 2, ends}, false, &shape->curve);
    if (!find_conic(guide, &samples.points, shape))
        return fit_spline(ctx, &scratch, guide, samples, shape);
    if (!curve_arc(ctx, &shape->arc, &shape->curve)) return false;
    Control *controls[] = {shape->curve.controls,
                           shape->curve.controls + shape->curve.basis.count - 1};
    for (size_t i = 0; i < 2; i++)
        controls[i]->point = ends[i];
    return true;
}
