#include "geometry/surface/split.h"

#include "geometry/curve/compose.h"
#include "geometry/surface/triangle.h"

// The last part in each direction ends on the triangle's long side.
static bool split_triangle(Context *ctx, const Surface *triangle, Interval u, Interval v,
                           Surface *part) {
    Vec2 corners[4];
    for (size_t k = 0; k < 4; k++) {
        Vec2 uv = {k / 2 ? u.high : u.low, k % 2 ? v.high : v.low};
        if (uv.x == 1) uv = v.high == 1 ? (Vec2){1 - v.low, v.low} : (Vec2){1 - uv.y, uv.y};
        if (uv.y == 1) uv.y = 1 - uv.x;
        corners[k] = uv;
    }
    return triangle_part(ctx, triangle, corners, part);
}

bool surface_split(Context *ctx, const Surface *surface, const NumberArray cuts[2],
                   Surface *parts) {
    for (size_t i = 1; i < cuts[0].count; i++) {
        for (size_t j = 1; j < cuts[1].count; j++) {
            Interval u = {cuts[0].items[i - 1], cuts[0].items[i]};
            Interval v = {cuts[1].items[j - 1], cuts[1].items[j]};
            if (surface->triangular ? !split_triangle(ctx, surface, u, v, parts++)
                                    : !surface_restrict(ctx, surface, u, v, parts++))
                return false;
        }
    }
    return true;
}

bool surface_outer_isocurve(Context *ctx, const Surface *surface, Direction fixed, double t,
                            Curve *curve) {
    if (!surface->triangular) return surface_isocurve(ctx, surface, fixed, t, curve);
    Vec2 start = uv_on_isocurve(fixed, t, 0);
    Vec2 end = uv_on_isocurve(fixed, t, 1 - t);
    Surface line;
    return triangle_part(ctx, surface, (Vec2[]){start, end, start, end}, &line) &&
           surface_isocurve(ctx, &line, DIRECTION_U, 0, curve) &&
           basis_remap(ctx, &line.v, (Interval){0, t < 1 ? 1 - t : 1}, &curve->basis);
}

// v becomes v (1 - u).
static void outer_piece(const Bezier *piece, Control *controls) {
    size_t degree = piece->degree;
    double u[MAX_ORDER], v[MAX_ORDER], ones[MAX_ORDER], rest[MAX_ORDER];
    double outer_u[MAX_ORDER] = {0}, outer_v[MAX_ORDER] = {0};
    for (size_t i = 0; i <= degree; i++) {
        u[i] = piece->controls[i].point.x;
        v[i] = piece->controls[i].point.y;
        ones[i] = 1;
        rest[i] = 1 - u[i];
    }
    bernstein_add_product(u, degree, ones, degree, 1, outer_u);
    bernstein_add_product(v, degree, rest, degree, 1, outer_v);
    for (size_t i = 0; i <= 2 * degree; i++)
        controls[i] = (Control){{outer_u[i], outer_v[i]}, 1};
}

bool surface_outer_curve(Context *ctx, const Surface *surface, Curve *curve) {
    if (!surface->triangular) return true;
    const Basis *basis = &curve->basis;
    Assembly assembly = {0};
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        Bezier piece, outer = {2 * basis->degree, basis_span_range(basis, s)};
        curve_piece(curve, s, &piece);
        outer_piece(&piece, outer.controls);
        if (!assembly_add(ctx, &assembly, &outer)) return false;
    }
    return assembly_finish(ctx, &assembly, 2, curve);
}
