// The cubic families are fixed blends of the Bernstein polynomials. Lagrange polynomials are
// products of lines, differentiated by Leibniz's rule as they are multiplied up.
#include "geometry/curve/blending.h"

#include <string.h>

#include "geometry/base/parallel.h"

// The work of one task, in multiplications.
#define TASK_WORK 1000000

// Six times each function's Bernstein coefficients.
static const double HERMITE[4][4] = {{6, 6, 0, 0}, {0, 0, 6, 6}, {0, 2, 0, 0}, {0, 0, -2, 0}};
static const double CATMULL_ROM[4][4] = {{0, -1, 0, 0}, {6, 6, 1, 0}, {0, 1, 6, 6}, {0, 0, -1, 0}};

typedef struct Table {
    const Blending *blending;
    const double *t;
    size_t orders;
    size_t order_stride;
    double *values;
} Table;

bool blending_on_unit_range(Context *ctx, BlendingKind kind, size_t degree, Blending *blending) {
    double *knots = NEW(ctx, double, 2 * (degree + 1));
    if (!knots) return false;
    *blending = (Blending){kind, basis_bezier(degree, (Interval){0, 1}, knots)};
    return true;
}

Interval blending_domain(const Blending *blending) {
    const Basis *basis = &blending->basis;
    if (blending->kind != BLENDING_LAGRANGE) return basis_domain(basis);
    return (Interval){basis->knots[0], basis->knots[basis->count - 1]};
}

static void fill_lagrange(const Table *table, double t, double *row) {
    const Basis *basis = &table->blending->basis;
    for (size_t i = 0; i < basis->count; i++) {
        double product[MAX_DERIVATIVE + 1] = {1};
        for (size_t j = 0; j < basis->count; j++) {
            if (j == i) continue;
            double width = basis->knots[i] - basis->knots[j], line = (t - basis->knots[j]) / width;
            for (size_t order = table->orders; order > 0; order--)
                product[order] = product[order] * line + (double)order * product[order - 1] / width;
            product[0] *= line;
        }
        for (size_t order = 0; order <= table->orders; order++)
            row[order * table->order_stride + i] = product[order];
    }
}

static void blend_cubics(const double (*family)[4], const double *bernstein, double *row) {
    for (size_t i = 0; i < 4; i++) {
        double sum = 0;
        for (size_t j = 0; j < 4; j++)
            sum += family[i][j] * bernstein[j];
        row[i] = sum / 6;
    }
}

static void fill_spline(const Table *table, double t, double *row) {
    const Basis *basis = &table->blending->basis;
    BlendingKind kind = table->blending->kind;
    size_t span = basis_find_span(basis, t), width = basis->degree + 1;
    double functions[(MAX_DERIVATIVE + 1) * MAX_ORDER];
    basis_evaluate(basis, span, t, table->orders, functions);
    for (size_t order = 0; order <= table->orders; order++, row += table->order_stride) {
        memset(row, 0, basis->count * sizeof *row);
        memcpy(row + span - basis->degree, functions + order * width, width * sizeof *row);
        if (kind == BLENDING_HERMITE) blend_cubics(HERMITE, functions + order * width, row);
        if (kind == BLENDING_CATMULL_ROM) blend_cubics(CATMULL_ROM, functions + order * width, row);
    }
}

static bool fill_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Table *table = job;
    for (size_t i = begin; i < end; i++) {
        if (!context_poll(ctx)) return false;
        double *row = table->values + i * table->blending->basis.count;
        (table->blending->kind == BLENDING_LAGRANGE ? fill_lagrange
                                                    : fill_spline)(table, table->t[i], row);
    }
    return true;
}

bool blending_sample(Context *ctx, const Blending *blending, const double *t, size_t count,
                     size_t orders, double *values) {
    const Basis *basis = &blending->basis;
    Table table = {blending, t, orders, count * basis->count};
    table.values = values;
    size_t work = (orders + 1) * basis->count * (basis->degree + 1);
    return parallel_ranges(ctx, count, 1 + TASK_WORK / work, fill_range, &table);
}

// By Taylor's theorem at 0. Bernstein's coefficients are whole numbers.
bool blending_matrix(Context *ctx, const Blending *blending, double *matrix) {
    size_t count = blending->basis.count;
    if (!blending_sample(ctx, blending, &(double){0}, 1, count - 1, matrix)) return false;
    double factorial = 1;
    for (size_t power = 1; power < count; power++) {
        factorial *= (double)power;
        for (double *value = matrix + power * count; value < matrix + (power + 1) * count; value++)
            *value = blending->kind == BLENDING_BERNSTEIN ? round(*value / factorial)
                                                          : *value / factorial;
    }
    return true;
}
