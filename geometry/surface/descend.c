// Newton's method on the squared distance, kept within the domain and never allowed uphill.
#include "geometry/surface/descend.h"

#include "geometry/math/tolerance.h"

#define MAX_NEWTON_STEPS 40 // at a singular point each only halves the error
#define MAX_HALVINGS 12     // a step that must be shorter is no Newton step

// The gradient and Hessian of half the squared distance, for steps of unit length in space.
typedef struct Quadratic {
    Vec2 gradient;
    double uu, uv, vv;
} Quadratic;

static double step_alone(double gradient, double curvature) {
    return -gradient / (curvature > 0 ? curvature : 1);
}

static bool is_blocked(const Basis *basis, double t, double direction) {
    Interval domain = basis_domain(basis);
    return (t <= domain.low && direction < 0) || (t >= domain.high && direction > 0);
}

// Newton's step, with a parameter held where it would leave the domain.
static Vec2 bounded_step(const Surface *surface, Vec2 uv, Quadratic model) {
    Vec2 gradient = model.gradient;
    Vec2 alone = {step_alone(gradient.x, model.uu), step_alone(gradient.y, model.vv)};
    if (is_blocked(&surface->u, uv.x, alone.x)) return (Vec2){0, alone.y};
    if (is_blocked(&surface->v, uv.y, alone.y)) return (Vec2){alone.x, 0};
    double determinant = model.uu * model.vv - square(model.uv);
    if (model.uu <= 0 || determinant <= MODEL_PRECISION * model.uu * model.vv)
        return fabs(gradient.x) > fabs(gradient.y) ? (Vec2){alone.x, 0} : (Vec2){0, alone.y};
    Vec2 step = {(model.uv * gradient.y - model.vv * gradient.x) / determinant,
                 (model.uv * gradient.x - model.uu * gradient.y) / determinant};
    if (is_blocked(&surface->u, uv.x, step.x)) return (Vec2){0, alone.y};
    if (is_blocked(&surface->v, uv.y, step.y)) return (Vec2){alone.x, 0};
    return step;
}

// The share of a step that stays within the domain, with enough to spare that clamping lands on it.
static double share_inside(const Basis *basis, double t, double step) {
    Interval domain = basis_domain(basis);
    double room = step > 0 ? domain.high - t : t - domain.low;
    return room > 0 && fabs(step) > room ? room / fabs(step) * (1 + sqrt(DBL_EPSILON)) : 1;
}

static Vec2 newton_step(const Surface *surface, Vec2 uv, const SurfaceJet *jet, Vec3 point) {
    Vec3 offset = vec3_sub(jet->point, point);
    double speed_u = vec3_length(jet->du), speed_v = vec3_length(jet->dv);
    double per_u = speed_u > 0 ? 1 / speed_u : 0, per_v = speed_v > 0 ? 1 / speed_v : 0;
    double cosine = vec3_dot(jet->du, jet->dv) * per_u * per_v;
    Quadratic model = {{vec3_dot(offset, jet->du) * per_u, vec3_dot(offset, jet->dv) * per_v},
                       1 + vec3_dot(offset, jet->duu) * per_u * per_u,
                       cosine + vec3_dot(offset, jet->duv) * per_u * per_v,
                       1 + vec3_dot(offset, jet->dvv) * per_v * per_v};
    if (model.uu <= 0 || model.vv <= 0)
        model = (Quadratic){model.gradient, model.uu > 0 ? model.uu : 1, 0,
                            model.vv > 0 ? model.vv : 1};
    else if (model.uu * model.vv <= square(model.uv))
        model = (Quadratic){model.gradient, 1, cosine, 1};
    Vec2 step = bounded_step(surface, uv, model);
    step = (Vec2){step.x * per_u, step.y * per_v};
    return vec2_scale(step, lesser(share_inside(&surface->u, uv.x, step.x),
                                   share_inside(&surface->v, uv.y, step.y)));
}

SurfaceFoot surface_descend(const Surface *surface, Vec3 point, Vec2 start) {
    Vec2 uv = surface_clamp(surface, start);
    SurfaceJet jet = surface_jet(surface, uv, 2);
    double distance = vec3_distance(jet.point, point);
    for (int steps = 0; steps < MAX_NEWTON_STEPS; steps++) {
        // Near the minimum the distance is too flat to show progress, so rounding is forgiven.
        double rounding = 2 * DBL_EPSILON * (vec3_magnitude(jet.point) + distance);
        Vec2 step = newton_step(surface, uv, &jet, point), next = uv;
        SurfaceJet trial = jet;
        int halvings = 0;
        for (; halvings < MAX_HALVINGS; halvings++, step = vec2_scale(step, 0.5)) {
            next = surface_clamp(surface, vec2_add(uv, step));
            if (vec2_equal(next, uv)) return (SurfaceFoot){uv, jet.point, distance};
            trial = surface_jet(surface, next, 2);
            if (vec3_distance(trial.point, point) <= distance + rounding) break;
        }
        if (halvings == MAX_HALVINGS) break;
        bool settled = vec3_distance(trial.point, jet.point) <= COMPOUNDING * rounding;
        uv = next;
        jet = trial;
        distance = vec3_distance(jet.point, point);
        if (settled) break;
    }
    return (SurfaceFoot){uv, jet.point, distance};
}
