// Piegl and Tiller, "The NURBS Book", chapter 9. Knots are averages of sites taken from among the
// parameters, so the Schoenberg-Whitney conditions hold and the banded system has full rank.
#include "geometry/curve/spline_fit.h"

#include <string.h>

#include "geometry/base/buckets.h"
#include "geometry/math/banded.h"

#define NUMBERS_PER_VALUE (sizeof(Vec4) / sizeof(double))

// Site `index` of `steps` + 1 that are spread evenly among the parameters, by their order.
static double site(const SplineData *data, size_t index, size_t steps) {
    size_t last = data->count - (data->ends != ENDS_PERIODIC);
    return list_at(data->parameters, (double)(index * last) / (double)steps);
}

static double mean_site(const SplineData *data, size_t first, size_t count, size_t steps) {
    double lowest = site(data, first, steps), sum = 0;
    for (size_t i = 1; i < count; i++)
        sum += site(data, first + i, steps) - lowest;
    return lowest + sum / (double)count;
}

// A cubic with conditions at its ends has its knots at the sites: the classical spline.
static void place_open_knots(const SplineData *data, size_t degree, size_t size, double *knots) {
    // A condition at an end counts as a second site there.
    size_t extra = (spline_interpolation_size(data) - data->count) / 2,
           steps = size - 1 - 2 * extra;
    double low = data->parameters[0], high = data->parameters[data->count - 1];
    for (size_t i = 0; i <= degree; i++) {
        knots[i] = low;
        knots[size + i] = high;
    }
    for (size_t i = degree + 1; i < size; i++) {
        size_t first = i - degree - extra;
        knots[i] = extra && degree == 3 ? site(data, first + 1, steps)
                                        : mean_site(data, first, degree, steps);
    }
}

// Site `index` - `shift`, where sites continue in both directions by whole periods.
static double periodic_site(const SplineData *data, size_t index, size_t shift, size_t size) {
    size_t raised = index + shift * (size - 1), whole = raised / size;
    double turns = (double)whole - (double)shift;
    double low = data->parameters[0], high = data->parameters[data->count];
    double base = site(data, raised % size, size);
    return turns == 1 ? high + (base - low) : base + turns * (high - low);
}

// An odd degree has its knots at the sites, and an even one between them.
static void place_periodic_knots(const SplineData *data, size_t size, const Basis *basis,
                                 double *knots) {
    for (size_t i = 0; i < basis_knot_count(basis); i++) {
        knots[i] = periodic_site(data, i, basis->degree, size);
        if (basis->degree % 2 == 0)
            knots[i] = lerp(periodic_site(data, i, basis->degree + 1, size), knots[i], 0.5);
    }
}

bool spline_fit_basis(Context *ctx, const SplineData *data, size_t degree, size_t size,
                      Basis *basis) {
    bool periodic = data->ends == ENDS_PERIODIC;
    size_t count = periodic ? size + (degree | 1) : size;
    double *knots = NEW(ctx, double, count + degree + 1);
    if (!knots) return false;
    *basis = (Basis){degree, count, knots};
    if (periodic)
        place_periodic_knots(data, size, basis, knots);
    else
        place_open_knots(data, degree, size, knots);
    return context_check_time(ctx);
}

// Values and coefficients are measured from the first row of values while the system is solved.
typedef struct Fit {
    const SplineData *data;
    const Basis *basis;
    Vec4 *coefficients;
    size_t fixed; // the coefficients at each end that follow from the end's conditions alone
    size_t unknowns;
    BandedSystem system;
    Vec4 *sides; // room for one equation's
} Fit;

typedef struct Equation {
    double t;
    size_t order;       // of the derivative that it sets
    const Vec4 *values; // for order 0; a derivative is set to zero
} Equation;

static bool is_fixed(const Fit *fit, size_t function) {
    return function < fit->fixed || function + fit->fixed >= fit->basis->count;
}

// A ring of unknowns is numbered from both sides in turn, which keeps its neighbours in a band.
static size_t unknown_of(const Fit *fit, size_t function) {
    if (fit->data->ends != ENDS_PERIODIC) return function - fit->fixed;
    size_t index = function % fit->unknowns;
    return 2 * index < fit->unknowns ? 2 * index : 2 * (fit->unknowns - index) - 1;
}

static size_t first_unknown(const Fit *fit, size_t span) {
    size_t first = fit->unknowns;
    for (size_t function = span - fit->basis->degree; function <= span; function++)
        if (!is_fixed(fit, function)) first = size_min(first, unknown_of(fit, function));
    return first;
}

static void add_equation(Fit *fit, Equation equation) {
    size_t degree = fit->basis->degree, columns = fit->data->columns;
    size_t span = basis_find_span(fit->basis, equation.t), first = first_unknown(fit, span);
    double functions[3 * MAX_ORDER], factors[2 * MAX_ORDER], largest = 0;
    basis_evaluate(fit->basis, span, equation.t, equation.order, functions);
    const double *shares = functions + equation.order * (degree + 1);
    for (size_t i = 0; i <= degree; i++)
        largest = greater(largest, fabs(shares[i]));

    const Vec4 *origins = fit->data->values;
    memset(factors, 0, fit->system.width * sizeof *factors);
    for (size_t k = 0; k < columns; k++)
        fit->sides[k] =
            equation.order ? (Vec4){0} : vec4_add_scaled(equation.values[k], origins[k], -1);
    for (size_t i = 0; i <= degree; i++) {
        size_t function = span - degree + i;
        double share = equation.order ? shares[i] / largest : shares[i];
        if (!is_fixed(fit, function)) {
            factors[unknown_of(fit, function) - first] += share;
            continue;
        }
        for (size_t k = 0; k < columns; k++) {
            Vec4 known = vec4_add_scaled(fit->coefficients[function * columns + k], origins[k], -1);
            fit->sides[k] = vec4_add_scaled(fit->sides[k], known, -share);
        }
    }
    banded_add(&fit->system, first, factors, (double *)fit->sides);
}

static Equation equation_at(const SplineData *data, size_t index) {
    bool natural = data->ends == ENDS_NATURAL && (index == 0 || index == data->count - 1);
    if (natural) return (Equation){data->parameters[index], 2};
    return (Equation){data->parameters[index], 0, data->values + index * data->columns};
}

// Adds the equations in the order of their first unknowns.
static bool add_equations(Context *ctx, Fit *fit) {
    const SplineData *data = fit->data;
    uint32_t *firsts = NEW(ctx, uint32_t, data->count);
    if (!firsts) return false;
    for (size_t i = 0; i < data->count; i++) {
        if (!context_poll(ctx)) return false;
        firsts[i] = (uint32_t)first_unknown(fit, basis_find_span(fit->basis, data->parameters[i]));
    }
    Buckets order;
    if (!buckets_create(ctx, firsts, data->count, fit->unknowns + 1, &order)) return false;
    for (size_t i = 0; i < data->count; i++) {
        if (!context_poll(ctx)) return false;
        add_equation(fit, equation_at(data, order.items[i]));
    }
    return true;
}

static void fix_ends(Fit *fit) {
    const SplineData *data = fit->data;
    const Basis *basis = fit->basis;
    size_t columns = data->columns, last = basis->count - 1, degree = basis->degree;
    double start_step = (basis->knots[degree + 1] - basis->knots[1]) / (double)degree;
    double end_step = (basis->knots[last] - basis->knots[last + degree]) / (double)degree;
    fit->fixed = data->ends == ENDS_SLOPED ? 2 : 1;
    fit->unknowns = basis->count - 2 * fit->fixed;
    for (size_t k = 0; k < columns; k++) {
        Vec4 start = data->values[k], end = data->values[(data->count - 1) * columns + k];
        fit->coefficients[k] = start;
        fit->coefficients[last * columns + k] = end;
        if (data->ends != ENDS_SLOPED) continue;
        fit->coefficients[columns + k] = vec4_add_scaled(start, data->slopes[k], start_step);
        fit->coefficients[(last - 1) * columns + k] =
            vec4_add_scaled(end, data->slopes[columns + k], end_step);
    }
}

static bool solve(Context *ctx, Fit *fit) {
    size_t columns = fit->data->columns, width = fit->basis->degree + 1;
    if (fit->data->ends == ENDS_PERIODIC) {
        fit->unknowns = fit->basis->count - (fit->basis->degree | 1);
        width *= 2;
    } else {
        fix_ends(fit);
    }
    fit->sides = NEW(ctx, Vec4, columns);
    if (!fit->sides ||
        !banded_create(ctx, fit->unknowns, width, NUMBERS_PER_VALUE * columns, &fit->system) ||
        !add_equations(ctx, fit) || !banded_solve(ctx, &fit->system))
        return false;

    const Vec4 *solution = (const Vec4 *)fit->system.values;
    for (size_t i = fit->fixed; i < fit->basis->count - fit->fixed; i++)
        for (size_t k = 0; k < columns; k++)
            fit->coefficients[i * columns + k] = vec4_add_scaled(
                fit->data->values[k], solution[unknown_of(fit, i) * columns + k], 1);
    return true;
}

bool spline_fit(Context *ctx, const SplineData *data, const Basis *basis, Vec4 *coefficients) {
    SCRATCH(scratch, ctx);
    return solve(&scratch, &(Fit){data, basis, coefficients});
}
