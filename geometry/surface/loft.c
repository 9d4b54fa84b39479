// Piegl and Tiller, "The NURBS Book": skinning in section 10.3, and interpolation and least
// squares, one direction after the other, in sections 9.2.5 and 9.4.3.
#include "geometry/surface/loft.h"

#include "geometry/curve/compatible.h"
#include "geometry/curve/construct.h"
#include "geometry/curve/shared_cubics.h"
#include "geometry/curve/spline_fit.h"

// Rows closer than this share of the mean step would make the fit swing wildly between them.
#define LEAST_STEP 1e-6
// A loft is exact while its curves can share a basis of so many controls. Past that, the net of
// curves with knots of their own would grow as the square of their number.
#define MOST_EXACT_CONTROLS 2048

// Rows of values, through each of whose columns a spline runs.
typedef struct Table {
    size_t rows, columns;
    Vec4 *values;
} Table;

static bool table_allocate(Context *ctx, size_t rows, size_t columns, Table *table) {
    *table = (Table){rows, columns, NEW(ctx, Vec4, rows * columns)};
    return table->values != NULL;
}

static bool table_transpose(Context *ctx, Table table, Table *transposed) {
    if (!table_allocate(ctx, table.columns, table.rows, transposed)) return false;
    for (size_t k = 0; k < table.rows * table.columns; k++)
        transposed->values[k % table.columns * table.rows + k / table.columns] = table.values[k];
    return true;
}

// By mean chord length, or evenly if two rows coincide.
static double *row_parameters(Context *ctx, Table table) {
    double *t = NEW(ctx, double, table.rows), shortest = INFINITY;
    if (!t) return NULL;
    t[0] = 0;
    for (size_t i = 1; i < table.rows; i++) {
        if (!context_poll(ctx)) return NULL;
        const Vec4 *row = table.values + i * table.columns, *above = row - table.columns;
        double step = 0;
        for (size_t j = 0; j < table.columns; j++)
            step += vec3_distance(row[j].xyz, above[j].xyz);
        t[i] = t[i - 1] + step;
        shortest = lesser(shortest, step);
    }
    double total = t[table.rows - 1], steps = (double)table.rows - 1;
    for (size_t i = 1; i < table.rows; i++)
        t[i] = shortest > LEAST_STEP * total / steps ? t[i] / total : (double)i / steps;
    return t;
}

// Periodic data list their first row again.
static bool fit_columns(Context *ctx, SplineData data, size_t degree, size_t size, Table *table,
                        Basis *basis) {
    data.count = table->rows - (data.ends == ENDS_PERIODIC);
    data.columns = table->columns;
    data.values = table->values;
    return spline_fit_basis(ctx, &data, degree, size, basis) &&
           table_allocate(ctx, basis->count, table->columns, table) &&
           spline_fit(ctx, &data, basis, table->values);
}

// Curves that do not share their weights are interpolated in homogeneous form.
static Vec4 loft_value(const Curve *curve, size_t index, bool shared, Vec3 origin) {
    Control control = curve->controls[index];
    control.weight /= curve->controls[0].weight;
    return shared ? (Vec4){control.point, 1} : control_lift(control, origin);
}

static bool tabulate_curves(Context *ctx, const Curve *curves, size_t count, bool shared,
                            Table *table) {
    if (!table_allocate(ctx, count, curves->basis.count, table)) return false;
    for (size_t k = 0; k < count * table->columns; k++)
        table->values[k] = loft_value(&curves[k / table->columns], k % table->columns, shared,
                                      curves->controls->point);
    return true;
}

// The curves of a loft, in one basis. A closed loft lists its first again.
typedef struct Sections {
    Curve *curves;
    size_t count;
    bool shared; // their weights
} Sections;

static bool curves_repeat(const Curve *a, const Curve *b, double distance) {
    for (size_t i = 0; i < a->basis.count; i++)
        if (vec3_distance(a->controls[i].point, b->controls[i].point) > distance) return false;
    return true;
}

static bool drop_repeats(Context *ctx, Sections *sections, bool closed, double distance) {
    Curve *curves = sections->curves;
    size_t kept = 1;
    for (size_t i = 1; i < sections->count; i++) {
        if (!context_poll(ctx)) return false;
        if (!curves_repeat(&curves[kept - 1], &curves[i], distance)) curves[kept++] = curves[i];
    }
    if (!closed) {
        sections->count = size_max(kept, 2); // if all are alike, the second is still there
        return true;
    }
    kept -= kept > 1 && curves_repeat(&curves[0], &curves[kept - 1], distance);
    curves[kept] = curves[0];
    sections->count = kept + 1;
    return kept >= 3 ||
           FAIL(ctx, STATUS_INVALID,
                "a closed loft needs at least 3 different curves, but there are %zu", kept);
}

static bool prepare_sections(Context *ctx, const Curve *curves, size_t count, bool closed,
                             Sections *sections) {
    *sections = (Sections){NEW(ctx, Curve, count + 1), count};
    SharedSize size;
    if (!sections->curves || !curves_shared_size(ctx, curves, count, &size)) return false;
    Box box = box_empty();
    for (size_t i = 0; i < count; i++) {
        sections->curves[i] = curves[i];
        box = box_union(box, curve_control_box(&curves[i]));
    }
    NumberArray ends = {(double[]){0, 1}, 2};
    bool is_too_large = size.count > size_max(MOST_EXACT_CONTROLS, EXACT_GROWTH * size.largest_own);
    return (!is_too_large || curves_to_shared_cubics(ctx, sections->curves, count, &ends,
                                                     repeat_distance(box), (double)size.count)) &&
           curves_share_weights(ctx, sections->curves, count, &sections->shared) &&
           drop_repeats(ctx, sections, closed, repeat_distance(box));
}

static bool skin_sections(Context *ctx, const Sections *sections, LoftOptions options,
                          Surface *surface) {
    const Curve *curves = sections->curves;
    size_t count = sections->count;
    size_t degree = options.closed ? options.degree : size_min(options.degree, count - 1);
    Table table;
    Basis v;
    if (!tabulate_curves(ctx, curves, count, true, &table)) return false;
    SplineData data = {.parameters = row_parameters(ctx, table),
                       .ends = options.closed ? ENDS_PERIODIC : ENDS_FREE};
    if (!data.parameters ||
        (!sections->shared && !tabulate_curves(ctx, curves, count, false, &table)) ||
        !fit_columns(ctx, data, degree, count - options.closed, &table, &v) ||
        !surface_allocate(ctx, &curves->basis, &v, surface))
        return false;

    for (size_t k = 0; k < surface_control_count(surface); k++) {
        Vec4 value = table.values[k % v.count * table.columns + k / v.count];
        if (value.w <= 0)
            return FAIL(ctx, STATUS_INVALID,
                        "the weights of these curves differ too much to be interpolated at degree "
                        "%zu; use a lower one",
                        degree);
        surface->controls[k] = sections->shared
                                   ? (Control){value.xyz, curves->controls[k / v.count].weight}
                                   : control_project(value, curves->controls->point);
    }
    return true;
}

bool surface_loft(Context *ctx, const Curve *curves, size_t count, LoftOptions options,
                  Surface *surface) {
    Sections sections;
    if (!prepare_sections(ctx, curves, count, options.closed, &sections) ||
        !skin_sections(ctx, &sections, options, surface))
        return false;
    // A periodic basis of an even degree reaches past the first curve at both ends.
    Surface wider = *surface;
    Interval unit = {0, 1};
    return basis_domain(&wider.v).low == 0 || surface_restrict(ctx, &wider, unit, unit, surface);
}

static bool measure_error(Context *ctx, const SurfaceFit *fit, FittedSurface *fitted) {
    fitted->max_error = 0;
    for (size_t i = 0; i < fit->size.u; i++) {
        for (size_t j = 0; j < fit->size.v; j++) {
            if (!context_poll(ctx)) return false;
            Vec3 point = surface_point(&fitted->surface,
                                       (Vec2){fitted->parameters[0][i], fitted->parameters[1][j]});
            fitted->max_error =
                greater(fitted->max_error, vec3_distance(point, fit->points[i * fit->size.v + j]));
        }
    }
    return true;
}

bool surface_fit(Context *ctx, const SurfaceFit *fit, FittedSurface *fitted) {
    Table table, transposed;
    if (!table_allocate(ctx, fit->size.u, fit->size.v, &table)) return false;
    for (size_t k = 0; k < table.rows * table.columns; k++)
        table.values[k] = (Vec4){fit->points[k]};
    if (!table_transpose(ctx, table, &transposed)) return false;
    double *u = fitted->parameters[0] = row_parameters(ctx, table);
    double *v = fitted->parameters[1] = row_parameters(ctx, transposed);

    Basis basis_u, basis_v;
    if (!u || !v ||
        !fit_columns(ctx, (SplineData){.parameters = v}, fit->degrees[1], fit->controls.v,
                     &transposed, &basis_v) ||
        !table_transpose(ctx, transposed, &table) ||
        !fit_columns(ctx, (SplineData){.parameters = u}, fit->degrees[0], fit->controls.u, &table,
                     &basis_u) ||
        !surface_allocate(ctx, &basis_u, &basis_v, &fitted->surface))
        return false;
    for (size_t k = 0; k < table.rows * table.columns; k++)
        fitted->surface.controls[k] = (Control){table.values[k].xyz, 1};
    return measure_error(ctx, fit, fitted);
}
