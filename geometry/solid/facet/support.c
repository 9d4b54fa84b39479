// Feet are found in the leaf's own space. Under an uneven scaling such a foot is not the nearest
// point, but it is near enough for its tangent plane to be right to second order.
#include "geometry/solid/facet/support.h"

#include "geometry/surface/descend.h"

#define MAX_FOOT_STEPS 16

// Where a curve stands still, its direction is taken this share of the way back to the hint.
#define STEP_BACK 1e-6

// A point on a section, and the unit direction there.
typedef struct Foot {
    Vec2 point, direction;
} Foot;

static Jet curve_jet(const Curve *curve, double t) {
    Vec3 values[3];
    curve_derivatives(curve, basis_find_span(&curve->basis, t), t, 2, values);
    return (Jet){values[0], values[1], values[2]};
}

// Newton's method, with steps halved until they bring the foot nearer.
static Foot foot_on_curve(const Curve *curve, double hint, Vec2 target) {
    Vec3 point = {target.x, target.y, 0};
    double t = hint, damping = 1;
    Jet jet = curve_jet(curve, t);
    double noise = rounding_noise(vec3_magnitude(point));
    for (int i = 0; i < MAX_FOOT_STEPS; i++) {
        Vec3 offset = vec3_sub(point, jet.point);
        double speed = vec3_dot(jet.velocity, jet.velocity), pull = vec3_dot(offset, jet.velocity);
        if (square(pull) <= speed * square(noise)) break;
        double step = pull / greater(speed - vec3_dot(offset, jet.acceleration), speed / 4);
        double next = interval_clamp(curve_domain(curve), t + damping * step);
        if (next == t) break;
        Jet trial = curve_jet(curve, next);
        bool is_nearer = vec3_distance(point, trial.point) <= vec3_length(offset) + noise;
        damping = is_nearer ? 1 : damping / 2;
        if (!is_nearer) continue;
        t = next;
        jet = trial;
    }
    Vec3 velocity = jet.velocity;
    if (vec3_length(velocity) * fabs(t - hint) <= noise)
        velocity = curve_jet(curve, lerp(t, hint, STEP_BACK)).velocity;
    return (Foot){vec3_xy(jet.point), vec3_xy(vec3_unit(velocity))};
}

static Foot foot_on_section(const Carrier *carrier, Vec2 point) {
    if (carrier->section == STRETCH_LINE)
        return (Foot){carrier->line.point, carrier->line.direction};
    if (carrier->section == STRETCH_CURVE)
        return foot_on_curve(carrier->curve.curve, carrier->curve.t, point);
    Vec2 spoke = vec2_sub(point, carrier->circle.center);
    double length = vec2_length(spoke);
    spoke = length > 0 ? vec2_scale(spoke, 1 / length) : (Vec2){1, 0};
    return (Foot){vec2_add(carrier->circle.center, vec2_scale(spoke, carrier->circle.radius)),
                  {-spoke.y, spoke.x}};
}

static Tangent tangent_of_sweep(const Carrier *carrier, Vec3 point, double reach) {
    bool is_turned = carrier->kind == CARRIER_TURNED;
    Vec2 flat = is_turned ? (Vec2){vec2_length(vec3_xy(point)), point.z} : vec3_xy(point);
    Foot foot = foot_on_section(carrier, flat);
    Vec2 normal = {foot.direction.y, -foot.direction.x};
    double height = vec2_dot(vec2_sub(flat, foot.point), normal);
    if (!is_turned) return (Tangent){{normal.x, normal.y, 0}, height, false};
    Vec2 outward = flat.x > 0 ? vec2_scale(vec3_xy(point), 1 / flat.x) : (Vec2){1, 0};
    return (Tangent){{normal.x * outward.x, normal.x * outward.y, normal.y},
                     height,
                     flat.x <= reach && square(normal.x) > ROUNDING};
}

static Tangent tangent_of_freeform(const Carrier *carrier, Vec3 point) {
    const Surface *surface = carrier->freeform.surface;
    SurfaceFoot foot = surface_descend(surface, point, carrier->freeform.uv);
    SurfaceJet jet = surface_jet(surface, foot.uv, 1);
    Tangent tangent = {0};
    tangent.is_pointed = !surface_regular_normal(surface, &jet, &tangent.normal);
    if (tangent.is_pointed) tangent.normal = surface_normal(surface, foot.uv, &jet);
    tangent.height = vec3_dot(vec3_sub(point, foot.point), tangent.normal);
    return tangent;
}

Tangent carrier_tangent(const Model *model, const Carrier *carrier, Vec3 point) {
    const Leaf *leaf = &model->leaves.items[carrier->leaf];
    double sign = carrier->sign * leaf->polarity;
    if (carrier->kind == CARRIER_PLANE) {
        Vec3 normal = vec3_scale(carrier->plane.normal, sign);
        return (Tangent){normal, vec3_dot(vec3_sub(point, carrier->plane.point), normal), false};
    }
    Vec3 local = affine_vector(&leaf->inverse, vec3_sub(point, leaf->map.origin));
    Tangent tangent = carrier->kind == CARRIER_FREEFORM
                          ? tangent_of_freeform(carrier, local)
                          : tangent_of_sweep(carrier, local, model->reach / leaf->stretch);
    Vec3 gradient = {vec3_dot(leaf->inverse.x, tangent.normal),
                     vec3_dot(leaf->inverse.y, tangent.normal),
                     vec3_dot(leaf->inverse.z, tangent.normal)};
    double length = vec3_length(gradient);
    if (!(length > 0)) return (Tangent){{0, 0, sign}, 0, true};
    return (Tangent){vec3_scale(gradient, sign / length), tangent.height * sign / length,
                     tangent.is_pointed};
}

Vec3 carrier_foot(const Model *model, const Carrier *carrier, Vec3 point) {
    for (int i = 0; i < MAX_FOOT_STEPS; i++) {
        Tangent tangent = carrier_tangent(model, carrier, point);
        if (fabs(tangent.height) <= model->reach / 4) break;
        point = vec3_add_scaled(point, tangent.normal, -tangent.height);
    }
    return point;
}

bool carrier_is_pointed(const Model *model, const Carrier *carrier, Vec3 point) {
    if (carrier->kind != CARRIER_TURNED) return false;
    const Leaf *leaf = &model->leaves.items[carrier->leaf];
    Vec2 spoke = vec3_xy(affine_vector(&leaf->inverse, vec3_sub(point, leaf->map.origin)));
    return vec2_dot(spoke, spoke) * square(leaf->stretch) <= square(model->reach) &&
           carrier_tangent(model, carrier, point).is_pointed;
}
