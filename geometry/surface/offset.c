// Offset points on a grid are interpolated by quintic splines, first along u and then along v. The
// grid is doubled until the points between agree: Piegl and Tiller, "Computing offsets of NURBS
// curves and surfaces" (1999).
#include "geometry/surface/offset.h"

#include "geometry/curve/spline_fit.h"

#define OFFSET_DEGREE 5
#define MAX_SAMPLES 70000 // a net that is still quick to mesh

static Vec3 offset_point(const Surface *surface, Vec2 uv, double distance) {
    SurfaceJet jet = surface_jet(surface, uv, 1);
    return vec3_add_scaled(jet.point, surface_normal(surface, uv, &jet), distance);
}

static bool divide_spans(Context *ctx, const Basis *basis, size_t steps, NumberArray *t) {
    steps *= (OFFSET_DEGREE + basis_piece_count(basis)) / basis_piece_count(basis);
    for (size_t s = basis_span_from(basis, 0); s < basis->count; s = basis_span_from(basis, s + 1))
        for (size_t i = 0; i < steps; i++)
            if (!ARRAY_PUSH(ctx, t,
                            interval_at(basis_span_range(basis, s), (double)i / (double)steps)))
                return false;
    return ARRAY_PUSH(ctx, t, basis_domain(basis).high);
}

// Fits each column of a grid, and gives the coefficients transposed, in place.
static bool fit_columns(Context *ctx, const NumberArray *t, size_t columns, Vec4 *grid,
                        Basis *basis) {
    SplineData data = {t->count, t->items, columns, grid, ENDS_FREE};
    Vec4 *fitted = NEW(ctx, Vec4, t->count * columns);
    if (!fitted || !spline_fit_basis(ctx, &data, OFFSET_DEGREE, t->count, basis) ||
        !spline_fit(ctx, &data, basis, fitted))
        return false;
    for (size_t i = 0; i < t->count * columns; i++)
        grid[i % columns * t->count + i / columns] = fitted[i];
    return true;
}

static bool fit_grid(Context *ctx, const Surface *surface, double distance, size_t steps,
                     Surface *result, double *error) {
    NumberArray u = {0}, v = {0};
    if (!divide_spans(ctx, &surface->u, steps, &u) || !divide_spans(ctx, &surface->v, steps, &v))
        return false;
    Vec4 *grid = NEW(ctx, Vec4, u.count * v.count);
    Basis bases[2];
    for (size_t i = 0; grid && i < u.count * v.count && context_poll(ctx); i++)
        grid[i] = (Vec4){
            offset_point(surface, (Vec2){u.items[i / v.count], v.items[i % v.count]}, distance), 1};
    if (!grid || !context_ok(ctx) || !fit_columns(ctx, &u, v.count, grid, &bases[0]) ||
        !fit_columns(ctx, &v, u.count, grid, &bases[1]) ||
        !surface_allocate(ctx, &bases[0], &bases[1], result))
        return false;
    for (size_t i = 0; i < u.count * v.count; i++)
        result->controls[i] = (Control){grid[i].xyz, 1};
    *error = 0;
    for (size_t i = 0; i + 1 < u.count; i++) {
        for (size_t j = 0; j + 1 < v.count && context_poll(ctx); j++) {
            Vec2 uv = {list_at(u.items, (double)i + 0.5), list_at(v.items, (double)j + 0.5)};
            *error = greater(*error, vec3_distance(surface_point(result, uv),
                                                   offset_point(surface, uv, distance)));
        }
    }
    return context_ok(ctx);
}

bool surface_offset(Context *ctx, const Surface *surface, double distance, double tolerance,
                    Surface *result) {
    for (size_t steps = 1;; steps *= 2) {
        SCRATCH(attempt, ctx);
        double error = 0;
        if (!fit_grid(&attempt, surface, distance, steps, result, &error)) return false;
        if (error <= tolerance) {
            context_adopt(ctx, &attempt);
            return true;
        }
        if (4 * surface_control_count(result) > MAX_SAMPLES)
            return FAIL(ctx, STATUS_NOT_CONVERGED,
                        "its offset surface cannot be followed closer than %.3g", error);
    }
}
