// A rational spline is a complex entity, with its controls, knots and weights in three parts.
#include "api/formats/step/spline.h"

#include "api/formats/step/space.h"
#include "geometry/curve/knots.h"

#define SIMPLE_CURVES "B_SPLINE_CURVE_WITH_KNOTS QUASI_UNIFORM_CURVE UNIFORM_CURVE BEZIER_CURVE"
#define SIMPLE_SURFACES                                                                            \
    "B_SPLINE_SURFACE_WITH_KNOTS QUASI_UNIFORM_SURFACE UNIFORM_SURFACE BEZIER_SURFACE"

// How the knots along one direction are given.
typedef struct KnotSource {
    Value entity, multiplicities, values; // the last two may be absent
    bool is_uniform, is_bezier;
} KnotSource;

bool step_is_spline_curve(Value entity) {
    return step_is_any(entity, SIMPLE_CURVES) || step_as(entity, "B_SPLINE_CURVE").at;
}

bool step_is_spline_surface(Value entity) {
    return step_is_any(entity, SIMPLE_SURFACES) || step_as(entity, "B_SPLINE_SURFACE").at;
}

static bool list_knots(KnotSource source, size_t total, double *knots) {
    size_t count = 0;
    Value value = step_first(source.values);
    for (Value item = step_first(source.multiplicities); item.at && value.at;
         item = step_next(item), value = step_next(value)) {
        double knot = step_number(value);
        for (size_t i = step_size(item, 0, (size_t)2 * MAX_ORDER); i > 0; i--, count++)
            if (count < total) knots[count] = knot;
    }
    return count == total ||
           STEP_REFUSE(source.entity, "has %zu knots, where its degree and controls need %zu",
                       count, total);
}

static double implied_knot(KnotSource source, size_t degree, size_t count, size_t index) {
    double step = (double)index - (double)degree;
    if (source.is_uniform) return step;
    if (source.is_bezier)
        return clamp(ceil(step / (double)degree), 0, ceil((double)(count - 1) / (double)degree));
    return clamp(step, 0, (double)(count - degree));
}

// The controls of one direction as they are listed.
typedef struct Listed {
    size_t count;
    bool *is_idle;
} Listed;

// Rounding can make more knots equal than the order allows. A control whose knots are all equal
// then has no effect, and goes with one of them. Gives how many controls are left.
static size_t drop_idle(size_t degree, Listed listed, double *knots) {
    size_t kept = 0;
    for (size_t i = 0; i <= listed.count + degree; i++) {
        bool is_idle = i < listed.count && knots[i] == knots[i + degree + 1];
        if (i < listed.count) listed.is_idle[i] = is_idle;
        if (!is_idle) knots[kept++] = knots[i];
    }
    return kept - degree - 1;
}

static bool read_basis(KnotSource source, Value degree_field, Listed listed, Basis *basis) {
    size_t count = listed.count;
    Context *ctx = value_context(source.entity);
    size_t degree = step_size(degree_field, 1, MAX_DEGREE), total = count + degree + 1;
    if (count <= degree)
        return STEP_REFUSE(source.entity, "has too few controls for degree %zu", degree);
    double *knots = NEW(ctx, double, total);
    if (!knots || !listed.is_idle || (source.values.at && !list_knots(source, total, knots)))
        return false;
    for (size_t i = 0; !source.values.at && i < total; i++)
        knots[i] = implied_knot(source, degree, count, i);
    count = drop_idle(degree, listed, knots);
    if (count <= degree) return STEP_REFUSE(source.entity, "has knots that span nothing");
    return context_ok(ctx) &&
           basis_from_knots(
               ctx, &(KnotSpec){KNOTS_LISTED, degree, count, false, knots, count + degree + 1},
               basis);
}

// `weights` may be absent.
static bool read_controls(Value points, Value weights, Listed listed, Control *controls) {
    Value point = step_first(points), weight = step_first(weights);
    for (size_t i = 0; i < listed.count;
         i++, point = step_next(point), weight = step_next(weight)) {
        if (!point.at || (weights.at && !weight.at))
            return STEP_REFUSE(points, "has too few controls or weights");
        if (listed.is_idle[i]) continue;
        *controls = (Control){step_point(step_follow(point)), weight.at ? step_number(weight) : 1};
        if (!(controls++->weight > 1 / MAX_MAGNITUDE))
            return STEP_REFUSE(points, "has a weight that is not positive");
    }
    return value_ok(points);
}

static Listed count_listed(Value list) {
    size_t count = step_count(list);
    return (Listed){count, NEW(value_context(list), bool, count)};
}

// Absent if the part is.
static Value field_of(Value part, size_t index) {
    return part.at ? step_field(part, index) : part;
}

bool step_spline_curve(Value entity, Curve *curve) {
    Context *ctx = value_context(entity);
    bool is_simple = !step_is_complex(entity);
    Value spline = is_simple ? entity : step_as(entity, "B_SPLINE_CURVE"),
          knots = step_as(entity, "B_SPLINE_CURVE_WITH_KNOTS");
    Value points = step_field(spline, is_simple + 1U),
          multiplicities = field_of(knots, is_simple ? 6 : 0);
    KnotSource source = {entity, multiplicities, step_next(multiplicities),
                         step_as(entity, "UNIFORM_CURVE").at, step_as(entity, "BEZIER_CURVE").at};
    Listed listed = count_listed(points);
    Curve given = {3, .controls = NEW(ctx, Control, listed.count)};
    if (!given.controls ||
        !read_basis(source, step_field(spline, is_simple), listed, &given.basis) ||
        !read_controls(points, field_of(step_as(entity, "RATIONAL_B_SPLINE_CURVE"), 0), listed,
                       given.controls))
        return false;
    *curve = given;
    Interval domain = curve_domain(&given);
    return (given.basis.knots[0] == domain.low &&
            given.basis.knots[given.basis.count + given.basis.degree] == domain.high) ||
           curve_restrict(ctx, &given, domain, given.basis.degree, curve);
}

bool step_spline_surface(Value entity, Surface *surface) {
    bool is_simple = !step_is_complex(entity);
    Value spline = is_simple ? entity : step_as(entity, "B_SPLINE_SURFACE"),
          knots = step_as(entity, "B_SPLINE_SURFACE_WITH_KNOTS");
    Value rows = step_field(spline, is_simple + 2U), row = step_first(rows);
    Listed listed[] = {count_listed(rows), count_listed(row)};
    Basis bases[2];
    Value multiplicities = field_of(knots, is_simple ? 8 : 0);
    for (size_t i = 0; i < 2; i++, multiplicities = step_next(multiplicities)) {
        KnotSource source = {entity, multiplicities, step_next(step_next(multiplicities)),
                             step_as(entity, "UNIFORM_SURFACE").at,
                             step_as(entity, "BEZIER_SURFACE").at};
        if (!read_basis(source, step_field(spline, is_simple + i), listed[i], &bases[i]))
            return false;
    }
    if (!surface_allocate(value_context(entity), &bases[0], &bases[1], surface)) return false;
    Value rational = step_as(entity, "RATIONAL_B_SPLINE_SURFACE"),
          weights = step_first(field_of(rational, 0));
    for (size_t i = 0, kept = 0; i < listed[0].count;
         i++, row = step_next(row), weights = step_next(weights)) {
        if (rational.at && !weights.at) return STEP_REFUSE(entity, "has too few weights");
        if (!listed[0].is_idle[i] &&
            !read_controls(row, weights, listed[1], surface->controls + kept++ * bases[1].count))
            return false;
    }
    return true;
}
