// Piegl and Tiller, "The NURBS Book": skinning in section 10.3, and interpolation and least
// squares, one direction after the other, in sections 9.2.5 and 9.4.3.
#include "geometry/surface/loft.h"

#include "geometry/curve/compatible.h"
#include "geometry/curve/spline_fit.h"

// Rows closer than this share of the mean step would make the fit swing wildly between them.
#define LEAST_STEP 1e-6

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

static bool fit_columns(Context *ctx, const double *parameters, size_t degree, size_t size,
                        Table *table, Basis *basis) {
    SplineData data = {table->rows, parameters, table->columns, table->values};
    return spline_fit_basis(ctx, &data, degree, size, basis) &&
           table_allocate(ctx, size, table->columns, table) &&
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

bool surface_loft(Context *ctx, const Curve *curves, size_t count, size_t degree,
                  Surface *surface) {
    Curve *alike = NEW_COPY(ctx, Curve, curves, count);
    bool shared = false;
    Table table;
    Basis v;
    if (!alike || !curves_share_weights(ctx, alike, count, &shared) ||
        !tabulate_curves(ctx, alike, count, true, &table))
        return false;
    const double *parameters = row_parameters(ctx, table);
    if (!parameters || (!shared && !tabulate_curves(ctx, alike, count, false, &table)) ||
        !fit_columns(ctx, parameters, degree, count, &table, &v) ||
        !surface_allocate(ctx, &alike->basis, &v, surface))
        return false;

    for (size_t k = 0; k < surface_control_count(surface); k++) {
        Vec4 value = table.values[k % count * table.columns + k / count];
        if (value.w <= 0)
            return FAIL(ctx, STATUS_INVALID,
                        "the weights of these curves differ too much to be interpolated at degree "
                        "%zu; use a lower one",
                        degree);
        surface->controls[k] = shared ? (Control){value.xyz, alike->controls[k / count].weight}
                                      : control_project(value, alike->controls->point);
    }
    return true;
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
    if (!u || !v || !fit_columns(ctx, v, fit->degrees[1], fit->controls.v, &transposed, &basis_v) ||
        !table_transpose(ctx, transposed, &table) ||
        !fit_columns(ctx, u, fit->degrees[0], fit->controls.u, &table, &basis_u) ||
        !surface_allocate(ctx, &basis_u, &basis_v, &fitted->surface))
        return false;
    for (size_t k = 0; k < table.rows * table.columns; k++)
        fitted->surface.controls[k] = (Control){table.values[k].xyz, 1};
    return measure_error(ctx, fit, fitted);
}
