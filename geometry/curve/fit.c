// Poses a fit, and measures the result. Parameters follow Lee, "Choosing nodes in parametric curve
// interpolation" (1989).
#include "geometry/curve/fit.h"

#include <string.h>

#include "geometry/base/array.h"
#include "geometry/curve/fit_sites.h"
#include "geometry/curve/knots.h"
#include "geometry/curve/sample.h"

// An interpolant that misses by more than this share of the points' extent is an error.
#define INTERPOLATION_ERROR 1e-9

static double step_between(Vec3 a, Vec3 b, Parameterization kind) {
    double length = vec3_distance(a, b);
    return kind == BY_UNIFORM ? 1 : kind == BY_CHORD ? length : sqrt(length);
}

// Keeps the distinct points of the first `steps` + 1, with parameters from 0 to 1.
static void space_points(const PointList *points, size_t steps, Parameterization kind,
                         PointList *kept, double *t, size_t *sources) {
    const Vec3 *p = points->points;
    double total = 0, rounding = rounding_at(box_magnitude(points_box(points)));
    for (size_t i = 0; i < steps; i++)
        total += step_between(p[i], p[(i + 1) % points->count], kind);

    kept->points[kept->count++] = p[0];
    t[0] = 0;
    for (size_t i = 1; i <= steps; i++) {
        Vec3 last = kept->points[kept->count - 1], next = p[i % points->count];
        double step = step_between(last, next, kind);
        if (kind == BY_UNIFORM ||
            (vec3_distance(last, next) > rounding && step > MODEL_PRECISION * total)) {
            t[kept->count] = t[kept->count - 1] + step;
            kept->points[kept->count++] = next;
        }
        sources[i] = kept->count - 1;
    }
    if (kept->count == 1) t[kept->count++] = 1;
    kept->points[kept->count - 1] = p[steps % points->count];
    for (size_t i = 0; i < kept->count; i++)
        t[i] /= t[kept->count - 1];
}

static bool pose_problem(Context *ctx, const PointList *points, const FitOptions *options,
                         FitProblem *problem) {
    size_t count = points->count, steps = count - (!options->closed || points_return(points));
    double *t = NEW(ctx, double, count + 2);
    PointList kept = {points->dimension, 0, NEW(ctx, Vec3, count + 1)};
    problem->source_count = count;
    problem->sources = NEW_ZEROED(ctx, size_t, count + 1);
    if (!t || !kept.points || !problem->sources) return false;

    for (; options->parameters && kept.count <= steps; kept.count++) {
        kept.points[kept.count] = points->points[kept.count % count];
        t[kept.count] = options->parameters[kept.count];
        problem->sources[kept.count] = kept.count;
    }
    if (!options->parameters)
        space_points(points, steps, options->parameterization, &kept, t, problem->sources);
    for (size_t i = 0; options->basis && !options->parameters && i < kept.count; i++)
        t[i] = interval_at(basis_domain(options->basis), t[i]);
    kept.count -= options->closed;

    SplineData *data = &problem->data;
    data->parameters = t;
    data->ends = options->closed ? ENDS_PERIODIC : options->end_tangents ? ENDS_SLOPED : ENDS_FREE;
    return spline_data_of_points(ctx, &kept, options->end_tangents, data);
}

// The same splines in the form that spline_fit takes: clamped, or if periodic and of an even
// degree, with one more span before the period.
static bool prepare_basis(Context *ctx, const Basis *given, bool periodic, Basis *basis) {
    if (!periodic) return basis_restrict(ctx, given, basis_domain(given), given->degree, basis);
    KnotSpec spec = {KNOTS_LISTED,
                     given->degree | 1,
                     given->count - given->degree,
                     true,
                     given->knots + given->degree,
                     given->count - given->degree + 1};
    if (!basis_from_knots(ctx, &spec, basis)) return false;
    basis->degree = given->degree;
    return true;
}

static bool fit_on_knots(Context *ctx, const FitProblem *problem, const Basis *given,
                         FitAttempt *attempt) {
    const SplineData *data = &problem->data;
    Basis basis;
    attempt->curve.dimension = problem->dimension;
    attempt->parameters = NEW_COPY(ctx, double, data->parameters, parameter_count(data));
    if (!attempt->parameters || !prepare_basis(ctx, given, data->ends == ENDS_PERIODIC, &basis))
        return false;
    if (data->ends == ENDS_SLOPED && basis.count < 4)
        return FAIL(ctx, STATUS_INVALID, "end tangents need knots for at least 4 control points");
    if (curve_fit_in_basis(ctx, data, &basis, &attempt->curve)) return true;
    if (ctx->failure->status != STATUS_NOT_CONVERGED) return false;
    failure_clear(ctx->failure);
    return FAIL(ctx, STATUS_INVALID,
                "these knots leave a control point free; each needs a point of its own, with a "
                "parameter where it has an effect");
}

// Measures the curve as it will be given back, against every point.
static bool report(Context *ctx, const PointList *points, const FitProblem *problem,
                   const FitAttempt *attempt, FittedCurve *fitted) {
    *fitted = (FittedCurve){attempt->curve, NEW(ctx, double, points->count)};
    Vec3 *samples = NEW(ctx, Vec3, points->count);
    if (!fitted->parameters || !samples) return false;
    Interval range = {attempt->parameters[0],
                      attempt->parameters[parameter_count(&problem->data) - 1]};
    if (curve_domain(&attempt->curve).low < range.low &&
        !curve_restrict(ctx, &attempt->curve, range, problem->degree, &fitted->curve))
        return false;
    for (size_t i = 0; i < points->count; i++)
        fitted->parameters[i] = attempt->parameters[problem->sources[i]];
    if (!curve_sample(ctx, &fitted->curve, fitted->parameters, points->count, 0, samples))
        return false;
    // A last point that repeats the first stands for it.
    size_t count = points->count - (problem->data.ends == ENDS_PERIODIC && points_return(points));
    for (size_t i = 0; i < count; i++)
        fitted->max_error =
            greater(fitted->max_error, vec3_distance(samples[i], points->points[i]));
    return true;
}

bool curve_fit(Context *ctx, const PointList *points, const FitOptions *options,
               FittedCurve *fitted) {
    Box box = points_box(points);
    double rounding = rounding_at(box_magnitude(box));
    FitProblem problem = {.dimension = points->dimension,
                          .degree = options->degree,
                          .keeps_parameters = options->parameters != NULL};
    problem.tolerance = greater(options->tolerance - 2 * rounding, options->tolerance / 2);
    NumberArray sites = {0};
    FitAttempt attempt = {0};
    if (!pose_problem(ctx, points, options, &problem)) return false;
    if (options->basis)
        return fit_on_knots(ctx, &problem, options->basis, &attempt) &&
               report(ctx, points, &problem, &attempt, fitted);
    if (!choose_sites(ctx, &problem, options->control_count, &sites) ||
        !attempt_fit(ctx, &problem, &sites, &attempt) ||
        !report(ctx, points, &problem, &attempt, fitted))
        return false;

    double allowed = options->tolerance;
    if (allowed == 0)
        allowed = INTERPOLATION_ERROR * box_diagonal(box) + precision_at(box_magnitude(box));
    return options->control_count || fitted->max_error <= allowed ||
           FAIL(ctx, STATUS_NOT_CONVERGED,
                "rounding leaves even an interpolant of degree %zu as far as %.3g from the points",
                problem.degree, fitted->max_error);
}
