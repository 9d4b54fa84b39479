// The basis in v is tabulated once. Each row then reduces the net to a curve in v, so that a point
// costs as little as a point on a curve does.
#include "geometry/surface/grid.h"

#include "geometry/base/array.h"
#include "geometry/base/parallel.h"
#include "geometry/surface/grid_run.h"
#include "geometry/surface/jet.h"

#define POINTS_PER_TASK 8192

// Consecutive columns that blend the same controls, and among them the same one most.
typedef struct Run {
    size_t begin, end;
    size_t first_control, anchor;
} Run;

typedef struct Grid {
    VectorPath path;
    const Surface *surface;
    GridSize size;
    size_t order;
    const SurfaceSamples *samples;
    double *v;         // of each column
    double *functions; // laid out as GridRun describes
    ARRAY(Run) runs;
} Grid;

// The controls in play on one row, each with its homogeneous derivatives in u. Those are offsets
// from the control's own point.
typedef struct RowControl {
    Vec3 point;
    Vec4 sums[3];
} RowControl;

typedef struct Row {
    double u;
    size_t first_sample;
    const Control *net; // the first row of controls in play
    double functions[3 * MAX_ORDER];
    size_t first_control, control_count;
    RowControl controls[MAX_ORDER];
} Row;

static double grid_parameter(const Basis *basis, size_t index, size_t count) {
    return interval_at(basis_domain(basis), (double)index / (double)size_max(count - 1, 1));
}

static bool tabulate_columns(Context *ctx, Grid *grid) {
    const Basis *basis = &grid->surface->v;
    size_t function_count = (grid->order + 1) * (basis->degree + 1);
    grid->v = NEW(ctx, double, grid->size.v);
    grid->functions = NEW(ctx, double, function_count * grid->size.v);
    if (!grid->v || !grid->functions) return false;
    for (size_t j = 0; j < grid->size.v; j++) {
        if (!context_poll(ctx)) return false;
        double functions[3 * MAX_ORDER];
        grid->v[j] = grid_parameter(basis, j, grid->size.v);
        size_t span = basis_find_span(basis, grid->v[j]);
        basis_evaluate(basis, span, grid->v[j], grid->order, functions);
        for (size_t k = 0; k < function_count; k++)
            grid->functions[k * grid->size.v + j] = functions[k];

        Run run = {j, j + 1, span - basis->degree, largest_of(functions, basis->degree + 1)};
        Run *last = j > 0 ? &ARRAY_LAST(&grid->runs) : NULL;
        if (last && last->first_control == run.first_control && last->anchor == run.anchor &&
            j - last->begin < LONGEST_RUN)
            last->end++;
        else if (!ARRAY_PUSH(ctx, &grid->runs, run))
            return false;
    }
    return true;
}

static void reduce_column(const Grid *grid, const Row *row, size_t column, RowControl *reduced) {
    size_t width = grid->surface->u.degree + 1, stride = grid->surface->v.count;
    const Control *controls = row->net + column;
    Control blend = controls_blend(controls, stride, row->functions, width);
    reduced->point = blend.point;
    reduced->sums[0] = (Vec4){.w = blend.weight};
    for (size_t a = 1; a <= grid->order; a++) {
        Vec4 sum = {0};
        for (size_t i = 0; i < width; i++)
            sum = vec4_add_scaled(sum, control_lift(controls[i * stride], blend.point),
                                  row->functions[a * width + i]);
        reduced->sums[a] = sum;
    }
}

// Slides the row's window of controls forward, keeping those that stay in it.
static void advance_row(const Grid *grid, Row *row, size_t first_control) {
    size_t width = grid->surface->v.degree + 1, shift = first_control - row->first_control;
    for (size_t j = 0; j < width; j++) {
        if (j + shift >= row->control_count)
            reduce_column(grid, row, first_control + j, &row->controls[j]);
        else if (shift > 0)
            row->controls[j] = row->controls[j + shift];
    }
    row->first_control = first_control;
    row->control_count = width;
}

static void evaluate_run(const Grid *grid, const Row *row, const Run *run) {
    size_t width = grid->surface->v.degree + 1, first_sample = row->first_sample + run->begin;
    Vec3 origin = row->controls[run->anchor].point;
    Vec4 lifted[3 * MAX_ORDER];
    for (size_t j = 0; j < width; j++) {
        const RowControl *control = &row->controls[j];
        Vec3 offset = vec3_sub(control->point, origin);
        for (size_t a = 0; a <= grid->order; a++) {
            Vec4 sum = control->sums[a];
            lifted[a * width + j] = (Vec4){vec3_add_scaled(sum.xyz, offset, sum.w), sum.w};
        }
    }
    Vec2 *restrict uvs = grid->samples->uvs + row->first_sample;
    for (size_t column = run->begin; column < run->end; column++)
        uvs[column] = (Vec2){row->u, grid->v[column]};
    grid_run_evaluate(grid->path, &(GridRun){.surface = grid->surface,
                                             .order = grid->order,
                                             .origin = origin,
                                             .controls = lifted,
                                             .functions = grid->functions + run->begin,
                                             .stride = grid->size.v,
                                             .samples = grid->samples,
                                             .first_sample = first_sample,
                                             .count = run->end - run->begin});
}

static bool evaluate_rows(Context *ctx, void *job, size_t begin, size_t end) {
    const Grid *grid = job;
    const Surface *surface = grid->surface;
    Row row;
    for (size_t i = begin; i < end; i++) {
        row.u = grid_parameter(&surface->u, i, grid->size.u);
        size_t span = basis_find_span(&surface->u, row.u);
        basis_evaluate(&surface->u, span, row.u, grid->order, row.functions);
        row.net = surface->controls + (span - surface->u.degree) * surface->v.count;
        row.first_sample = i * grid->size.v;
        row.first_control = row.control_count = 0;
        for (const Run *run = grid->runs.items; run <= &ARRAY_LAST(&grid->runs); run++) {
            if (!context_poll(ctx)) return false;
            advance_row(grid, &row, run->first_control);
            evaluate_run(grid, &row, run);
        }
    }
    return true;
}

static bool sample_triangle(Context *ctx, const Surface *surface, GridSize size,
                            SampleOptions options, Vec2 *uvs, SurfaceSamples *samples) {
    for (size_t i = 0; i < size.u * size.v; i++) {
        if (!context_poll(ctx)) return false;
        Vec2 inner = {grid_parameter(&surface->u, i / size.v, size.u),
                      grid_parameter(&surface->v, i % size.v, size.v)};
        uvs[i] = surface_outer_uv(surface, inner);
    }
    return surface_sample(ctx, surface, uvs, size.u * size.v, options, samples);
}

bool surface_grid_by(Context *ctx, VectorPath path, const Surface *surface, GridSize size,
                     SampleOptions options, SurfaceSamples *samples) {
    if (!context_allow_points(ctx, (double)size.u * (double)size.v)) return false;
    Vec2 *uvs = NEW(ctx, Vec2, size.u * size.v);
    if (!uvs) return false;
    if (surface->triangular) return sample_triangle(ctx, surface, size, options, uvs, samples);
    if (!samples_allocate(ctx, size.u * size.v, options, samples)) return false;
    samples->uvs = uvs;

    SCRATCH(scratch, ctx);
    Grid grid = {path, surface, size, sample_order(options), samples};
    return tabulate_columns(&scratch, &grid) &&
           parallel_ranges(ctx, size.u, 1 + POINTS_PER_TASK / size.v, evaluate_rows, &grid);
}
