#include "geometry/surface/surface.h"

// Below this sine of their angle, or ratio of their lengths over the domain, du and dv are too
// blurred by rounding to give a normal.
#define DEGENERATE 1e-7

SurfaceJet surface_jet(const Surface *surface, Vec2 uv, size_t order) {
    uv = surface_clamp(surface, uv);
    size_t span_u = basis_find_span(&surface->u, uv.x), span_v = basis_find_span(&surface->v, uv.y);
    size_t rows = surface->u.degree + 1, columns = surface->v.degree + 1, stride = surface->v.count;
    double along_u[3 * MAX_ORDER], along_v[3 * MAX_ORDER];
    basis_evaluate(&surface->u, span_u, uv.x, order, along_u);
    basis_evaluate(&surface->v, span_v, uv.y, order, along_v);
    const Control *net = surface->controls + (span_u + 1 - rows) * stride + span_v + 1 - columns;
    return net_jet(&(NetBlend){net, rows, columns, stride, along_u, along_v}, order);
}

// Whether a and b span a plane, whose unit normal it then gives.
static bool span_plane(Vec3 a, Vec3 b, Vec3 *normal) {
    Vec3 cross = vec3_cross(a, b);
    *normal = vec3_unit(cross);
    return vec3_length(cross) > DEGENERATE * greater(vec3_dot(a, a), vec3_dot(b, b));
}

// The step from t to the middle of its span, or on toward the span's end from near there.
static double inward_step(const Basis *basis, double t) {
    Interval span = basis_span_range(basis, basis_find_span(basis, t));
    return interval_width(span) * (interval_share(span, t) <= 0.5 ? 0.5 : -0.5);
}

static Vec3 limit_normal(const Surface *surface, Vec2 uv, Vec2 step) {
    // On a collapsed edge the vanishing derivative grows, going inward, as the twist does.
    SurfaceJet jet = surface_jet(surface, uv, 2);
    Vec3 du = vec3_scale(jet.du, fabs(step.x)), dv = vec3_scale(jet.dv, fabs(step.y)), normal;
    Vec3 twist = vec3_scale(jet.duv, fabs(step.x * step.y));
    double length_u = vec3_length(du), length_v = vec3_length(dv);
    if (length_v <= DEGENERATE * length_u &&
        span_plane(du, vec3_scale(twist, copysign(1, step.x)), &normal))
        return normal;
    if (length_u <= DEGENERATE * length_v &&
        span_plane(vec3_scale(twist, copysign(1, step.y)), dv, &normal))
        return normal;

    // Any other kind of singular point takes the normal from just inside.
    for (int exponent = -24; exponent <= 0; exponent += 4) {
        jet = surface_jet(surface, vec2_add(uv, vec2_scale(step, ldexp(1, exponent))), 1);
        if (span_plane(vec3_unit(jet.du), vec3_unit(jet.dv), &normal)) return normal;
    }
    return vec3_perpendicular(vec3_length(jet.du) > vec3_length(jet.dv) ? jet.du : jet.dv);
}

bool surface_regular_normal(const Surface *surface, const SurfaceJet *jet, Vec3 *normal) {
    return span_plane(vec3_scale(jet->du, interval_width(basis_domain(&surface->u))),
                      vec3_scale(jet->dv, interval_width(basis_domain(&surface->v))), normal);
}

Vec3 surface_normal(const Surface *surface, Vec2 uv, const SurfaceJet *jet) {
    Vec3 normal;
    if (surface_regular_normal(surface, jet, &normal)) return normal;
    uv = surface_clamp(surface, uv);
    Vec2 step = {inward_step(&surface->u, uv.x), inward_step(&surface->v, uv.y)};
    return limit_normal(surface, uv, step);
}

// Rewrites each of `lines` splines. Their controls are `stride` apart, before and after, and
// one line starts `from_step` after the last in the source and `to_step` after it in the result.
typedef struct Lines {
    size_t count, stride, from_step, to_step;
} Lines;

static Control *transfer_lines(Context *ctx, const Control *controls, const Basis *from,
                               const Basis *to, Lines lines) {
    Control *result = NEW(ctx, Control, lines.count * to->count);
    for (size_t index = 0; result && index < to->count; index++) {
        double shares[MAX_ORDER];
        const Control *first =
            controls + basis_transfer_shares(from, to, index, shares) * lines.stride;
        for (size_t line = 0; line < lines.count; line++) {
            if (!context_poll(ctx)) return NULL;
            result[line * lines.to_step + index * lines.stride] = controls_blend(
                first + line * lines.from_step, lines.stride, shares, from->degree + 1);
        }
    }
    return result;
}

bool surface_in_bases(Context *ctx, const Surface *surface, const Basis *u, const Basis *v,
                      Surface *result) {
    size_t columns = surface->v.count;
    Context scratch = context_scratch(ctx);
    Control *net = transfer_lines(&scratch, surface->controls, &surface->u, u,
                                  (Lines){columns, columns, 1, 1});
    if (net)
        net = transfer_lines(ctx, net, &surface->v, v, (Lines){u->count, 1, columns, v->count});
    context_release(&scratch);
    *result = (Surface){*u, *v, net, surface->triangular, surface->triangle_net, surface->analytic};
    return net != NULL;
}

bool surface_transform(Context *ctx, const Surface *surface, const Affine *map, Surface *result) {
    size_t count = surface_control_count(surface);
    *result = (Surface){surface->u, surface->v, NEW_COPY(ctx, Control, surface->controls, count),
                        surface->triangular};
    if (result->controls) controls_transform(result->controls, count, map);
    return result->controls;
}

bool surface_restrict(Context *ctx, const Surface *surface, Interval u, Interval v,
                      Surface *result) {
    Basis basis_u, basis_v;
    Surface square = {surface->u, surface->v, surface->controls, .analytic = surface->analytic};
    return basis_restrict(ctx, &surface->u, u, surface->u.degree, &basis_u) &&
           basis_restrict(ctx, &surface->v, v, surface->v.degree, &basis_v) &&
           surface_in_bases(ctx, &square, &basis_u, &basis_v, result);
}

bool surface_isocurve(Context *ctx, const Surface *surface, Direction fixed, double t,
                      Curve *curve) {
    const Basis *across = surface_basis(surface, fixed);
    *curve = (Curve){3, *surface_basis(surface, direction_other(fixed))};
    curve->controls = NEW(ctx, Control, curve->basis.count);
    if (!curve->controls) return false;

    size_t span = basis_find_span(across, t);
    size_t stride = fixed == DIRECTION_U ? surface->v.count : 1;
    size_t step = fixed == DIRECTION_U ? 1 : surface->v.count;
    const Control *first = surface->controls + (span - across->degree) * stride;
    double shares[MAX_ORDER];
    basis_evaluate(across, span, t, 0, shares);
    for (size_t i = 0; i < curve->basis.count; i++) {
        if (!context_poll(ctx)) return false;
        curve->controls[i] = controls_blend(first + i * step, stride, shares, across->degree + 1);
    }
    return true;
}

bool surface_allocate(Context *ctx, const Basis *u, const Basis *v, Surface *surface) {
    *surface = (Surface){*u, *v};
    if (!context_allow_points(ctx, (double)u->count * (double)v->count)) return false;
    surface->controls = NEW(ctx, Control, surface_control_count(surface));
    return surface->controls != NULL;
}
