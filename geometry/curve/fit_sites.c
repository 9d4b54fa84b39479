// A fit to a tolerance adds sites where it errs, and slides each parameter toward the curve's
// nearest point: Hoschek, "Intrinsic parametrization for approximation" (1988). Where it swings out
// between two points, it is given a guide to meet between them.
#include "geometry/curve/fit_sites.h"

#include "geometry/curve/point_data.h"
#include "geometry/curve/sample.h"

#define CORRECTION_ROUNDS 3 // later ones gain little

// A corrected step between parameters keeps at least this share of its first width.
#define LEAST_STEP 0.05

// The search for fewer controls stops when it could save no more than this share of them.
#define WORTH_SAVING 0.04
// Each round of guides halves the steps that stray, so this many reach the model's precision.
#define MAX_GUIDE_ROUNDS 40
// Guides whose parameters slide can gather on both sides of a loop and leave it be. After so many
// rounds the parameters stay put, at the cost of a few more controls.
#define SLIDING_ROUNDS 4

static Vec3 miss_at(const FitProblem *problem, const FitAttempt *attempt, size_t index) {
    return vec3_sub(problem->data.values[index].xyz, attempt->samples[index]);
}

// Moves each inner parameter by one Gauss-Newton step, while keeping them apart and in order.
static void correct_parameters(const FitProblem *problem, FitAttempt *attempt) {
    const double *first = problem->data.parameters;
    double *t = attempt->parameters;
    size_t count = problem->data.count, last = parameter_count(&problem->data) - 1;
    for (size_t i = 1; i < last; i++) {
        Vec3 velocity = attempt->samples[count + i];
        double squared = vec3_dot(velocity, velocity);
        if (squared > 0) t[i] += vec3_dot(miss_at(problem, attempt, i), velocity) / squared;
        t[i] = greater(t[i], t[i - 1] + LEAST_STEP * (first[i] - first[i - 1]));
    }
    for (size_t i = last - 1; i > 0; i--)
        t[i] = lesser(t[i], t[i + 1] - LEAST_STEP * (first[i + 1] - first[i]));
}

static bool basis_at_sites(Context *ctx, const FitProblem *problem, const double *parameters,
                           const NumberArray *sites, Basis *basis) {
    double *t = NEW(ctx, double, sites->count);
    if (!t) return false;
    for (size_t i = 0; i < sites->count; i++)
        t[i] = list_at(parameters, sites->items[i]);
    SplineData data = {sites->count - (problem->data.ends == ENDS_PERIODIC), t,
                       .ends = problem->data.ends};
    return spline_fit_basis(ctx, &data, problem->degree, spline_interpolation_size(&data), basis);
}

bool attempt_fit(Context *ctx, const FitProblem *problem, const NumberArray *sites,
                 FitAttempt *attempt) {
    SplineData data = problem->data;
    bool corrects = problem->tolerance > 0 && !problem->keeps_parameters &&
                    sites->count < parameter_count(&data);
    attempt->curve.dimension = problem->dimension;
    attempt->parameters = NEW_COPY(ctx, double, data.parameters, parameter_count(&data));
    attempt->samples = NEW(ctx, Vec3, 2 * data.count);
    if (!attempt->parameters || !attempt->samples) return false;
    data.parameters = attempt->parameters;
    for (int round = 0;; round++) {
        Basis basis;
        bool is_last = !corrects || round == CORRECTION_ROUNDS;
        if (!basis_at_sites(ctx, problem, data.parameters, sites, &basis) ||
            !curve_fit_in_basis(ctx, &data, &basis, &attempt->curve) ||
            !curve_sample(ctx, &attempt->curve, data.parameters, data.count, !is_last,
                          attempt->samples))
            return false;
        attempt->error = 0;
        for (size_t i = 0; i < data.count; i++)
            attempt->error = greater(attempt->error, vec3_length(miss_at(problem, attempt, i)));
        if (is_last || attempt->error <= problem->tolerance) return true;
        correct_parameters(problem, attempt);
    }
}

// `count` sites that are spread as the given ones are.
static bool respace_sites(Context *ctx, const NumberArray *sites, size_t count,
                          NumberArray *spaced) {
    *spaced = (NumberArray){NEW(ctx, double, count), count, count};
    for (size_t i = 0; spaced->items && i < count; i++)
        spaced->items[i] =
            list_at(sites->items, (double)(i * (sites->count - 1)) / (double)(count - 1));
    return spaced->items != NULL;
}

// The point that is missed by most, from one site to the next.
static size_t worst_between(const FitProblem *problem, const FitAttempt *attempt,
                            const double *pair) {
    size_t worst = (size_t)pair[0];
    for (size_t i = worst + 1; i <= (size_t)pair[1] && i < problem->data.count; i++)
        if (vec3_length(miss_at(problem, attempt, i)) >
            vec3_length(miss_at(problem, attempt, worst)))
            worst = i;
    return worst;
}

// At the worst point if that is well inside, since it may be a corner; otherwise in the middle.
static double site_between(const FitProblem *problem, const FitAttempt *attempt,
                           const double *pair) {
    double worst = (double)worst_between(problem, attempt, pair), middle = (pair[0] + pair[1]) / 2;
    return fabs(worst - middle) <= (pair[1] - pair[0]) / 3 ? worst : floor(middle);
}

// Divides each gap between sites that errs. One with no point left inside passes the need on to the
// nearest gap on either side that has one. The sites are whole numbers.
static bool add_sites(Context *ctx, const FitProblem *problem, const FitAttempt *attempt,
                      NumberArray *sites) {
    size_t gaps = sites->count - 1, roomy = gaps;
    NumberArray more = {0};
    bool *divided = NEW_ZEROED(ctx, bool, gaps + 1), owed = false;
    if (!divided || !ARRAY_RESERVE(ctx, &more, 2 * sites->count)) return false;
    for (size_t i = 0; i < gaps; i++) {
        size_t worst = worst_between(problem, attempt, sites->items + i);
        bool errs = vec3_length(miss_at(problem, attempt, worst)) > problem->tolerance;
        bool has_room = sites->items[i + 1] - sites->items[i] > 1;
        if (has_room) roomy = i;
        if (errs || (owed && has_room)) divided[roomy] = true;
        owed = !has_room && (owed || errs);
    }
    for (size_t i = 0; i <= gaps; i++) {
        more.items[more.count++] = sites->items[i];
        if (i < gaps && divided[i])
            more.items[more.count++] = site_between(problem, attempt, sites->items + i);
    }
    *sites = more;
    return true;
}

static bool step_strays(const FitProblem *problem, const FitAttempt *attempt, size_t step) {
    Interval range = {attempt->parameters[step], attempt->parameters[step + 1]};
    return !corridor_holds(&problem->corridors[step], &attempt->curve, range);
}

// Sets `*good` if the attempt meets the points, and keeps to the corridors between them.
static bool judge_attempt(Context *ctx, const FitProblem *problem, const FitAttempt *attempt,
                          bool *good) {
    *good = attempt->error <= problem->tolerance;
    for (size_t i = 0; *good && i + 1 < parameter_count(&problem->data); i++) {
        if (!context_poll(ctx)) return false;
        *good = !step_strays(problem, attempt, i);
    }
    return true;
}

// Adds a point in the middle of each step that strays. Both halves keep the whole's corridor.
static bool add_guides(Context *ctx, FitProblem *problem, const FitAttempt *attempt,
                       NumberArray *sites) {
    SplineData *data = &problem->data;
    size_t steps = parameter_count(data) - 1, count = 0;
    double *t = NEW(ctx, double, 2 * steps + 1);
    Vec4 *values = NEW(ctx, Vec4, 2 * steps + 1);
    Corridor *corridors = NEW(ctx, Corridor, 2 * steps + 1);
    size_t *moved = NEW(ctx, size_t, steps + 1);
    if (!t || !values || !corridors || !moved) return false;
    for (size_t i = 0; i <= steps; i++, count++) {
        if (!context_poll(ctx)) return false;
        moved[i] = count;
        t[count] = data->parameters[i];
        values[count] = data->values[i % data->count];
        if (i == steps) continue;
        corridors[count] = corridors[count + 1] = problem->corridors[i];
        double middle = lerp(t[count], data->parameters[i + 1], 0.5);
        if (middle <= t[count] || middle >= data->parameters[i + 1] ||
            !step_strays(problem, attempt, i))
            continue;
        Vec3 guide = vec3_lerp(values[count].xyz, data->values[(i + 1) % data->count].xyz, 0.5);
        t[++count] = middle;
        values[count] = (Vec4){guide};
    }
    for (size_t i = 0; i < sites->count; i++)
        sites->items[i] = (double)moved[(size_t)sites->items[i]];
    for (size_t i = 0; i < problem->source_count; i++)
        problem->sources[i] = moved[problem->sources[i]];
    *data =
        (SplineData){count - (data->ends == ENDS_PERIODIC), t, 1, values, data->ends, data->slopes};
    problem->corridors = corridors;
    return true;
}

// Adds sites and guides until the fit is good, or interpolates and still misses.
static bool grow_sites(Context *ctx, FitProblem *problem, NumberArray *sites) {
    for (size_t i = 0; i < sites->count; i++)
        sites->items[i] = floor(sites->items[i]);
    for (int rounds = 0; rounds < MAX_GUIDE_ROUNDS;) {
        SCRATCH(scratch, ctx);
        FitAttempt attempt = {0};
        bool good = false;
        if (!attempt_fit(&scratch, problem, sites, &attempt) ||
            !judge_attempt(ctx, problem, &attempt, &good))
            return false;
        bool misses = !(attempt.error <= problem->tolerance);
        if (good || (misses && sites->count == parameter_count(&problem->data))) return true;
        rounds += !misses;
        problem->keeps_parameters = problem->keeps_parameters || rounds > SLIDING_ROUNDS;
        if (misses ? !add_sites(ctx, problem, &attempt, sites)
                   : !add_guides(ctx, problem, &attempt, sites))
            return false;
    }
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "a curve of degree %zu swings out between these points; use a lower degree",
                problem->degree);
}

// Halving overshoots by up to twice, so this searches for fewer sites with the same spread.
static bool thin_sites(Context *ctx, const FitProblem *problem, size_t fewest, NumberArray *sites) {
    NumberArray grown = *sites;
    size_t too_few = size_max(fewest - 1, grown.count / 2);
    while ((double)(sites->count - too_few) > 1 + WORTH_SAVING * (double)sites->count) {
        Context scratch = context_scratch(ctx);
        NumberArray fewer = {0};
        FitAttempt attempt = {0};
        bool good = false;
        bool ok = respace_sites(ctx, &grown, (too_few + sites->count) / 2, &fewer) &&
                  attempt_fit(&scratch, problem, &fewer, &attempt) &&
                  judge_attempt(ctx, problem, &attempt, &good);
        context_release(&scratch);
        if (!ok) return false;
        if (good)
            *sites = fewer;
        else
            too_few = fewer.count;
    }
    return true;
}

bool choose_sites(Context *ctx, FitProblem *problem, size_t control_count, NumberArray *sites) {
    const SplineData *data = &problem->data;
    size_t all = parameter_count(data), full = spline_interpolation_size(data);
    if (data->ends != ENDS_PERIODIC) problem->degree = size_min(problem->degree, full - 1);
    size_t fewest = size_min(size_max(problem->degree + 1 + all - full, 2), all);
    size_t wanted = control_count ? size_min(control_count + all - full, all) : all;
    NumberArray ends = {(double[]){0, (double)all - 1}, 2};
    if (problem->tolerance == 0) return respace_sites(ctx, &ends, wanted, sites);
    problem->corridors = corridors_of_data(ctx, data, problem->tolerance);
    return problem->corridors && respace_sites(ctx, &ends, fewest, sites) &&
           grow_sites(ctx, problem, sites) && thin_sites(ctx, problem, fewest, sites);
}
