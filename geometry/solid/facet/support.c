// Analytic surfaces have their feet in closed form, and the rest by descent from a place nearby.
#include "geometry/solid/facet/support.h"

#include "geometry/curve/descend.h"
#include "geometry/math/tolerance.h"
#include "geometry/surface/descend.h"

// Only an elliptic surface needs more than one, and each squares the error.
#define MAX_FOOT_STEPS 16

// Where a curve stands still, its direction is taken this share of the way back to the place given.
#define STEP_BACK 1e-6

static Projection project_on_swept_curve(const SupportSurface *support, Vec3 local) {
    const Curve *curve = support->curve;
    Vec3 flat = vec3_from_xy(profile_point(support->surface.kind, local));
    CurvePoint foot =
        curve_descend((CurveFunction){curve_jet, curve, curve_domain(curve)}, flat, support->t, 0);
    Vec3 velocity = curve_jet(curve, foot.t).velocity;
    if (vec3_length(velocity) * fabs(foot.t - support->t) <= rounding_at(vec3_magnitude(flat)))
        velocity = curve_jet(curve, lerp(foot.t, support->t, STEP_BACK)).velocity;
    velocity = vec3_unit(velocity);
    return project_by_profile(&support->surface, local,
                              (ProfileFoot){vec3_xy(foot.point), {velocity.y, -velocity.x}});
}

// The parameters of a point's foot on the tangent plane at the facet's middle. From the middle
// itself, the far end of a long, sheared facet would lead Newton's method round the surface.
static Vec2 start_toward(const SupportSurface *support, Vec3 local) {
    SurfaceJet jet = surface_jet(support->freeform, support->uv, 1);
    Vec3 normal = vec3_cross(jet.du, jet.dv), offset = vec3_sub(local, jet.point);
    Vec2 step = {vec3_dot(normal, vec3_cross(offset, jet.dv)),
                 vec3_dot(normal, vec3_cross(jet.du, offset))};
    double squared = vec3_dot(normal, normal);
    if (squared == 0) return support->uv;
    Vec2 uv =
        surface_clamp(support->freeform, vec2_add(support->uv, vec2_scale(step, 1 / squared)));
    return vec3_distance(surface_point(support->freeform, uv), local) < vec3_length(offset) / 2
               ? uv
               : support->uv;
}

static Projection project_on_freeform(const SupportSurface *support, Vec3 local) {
    SurfaceFoot foot = surface_descend(support->freeform, local, start_toward(support, local));
    SurfaceJet jet = surface_jet(support->freeform, foot.uv, 1);
    Projection on = {foot.point};
    if (surface_regular_normal(support->freeform, &jet, &on.normal))
        on.apex_distance = INFINITY;
    else
        on.normal = surface_normal(support->freeform, foot.uv, &jet);
    on.height = vec3_dot(vec3_sub(local, foot.point), on.normal);
    return projection_in_world(support->surface.frame, on);
}

static Projection project_on_facet(const SupportSurface *support, Vec3 local) {
    Projection on = {.apex_distance = INFINITY};
    on.point = curved_facet_foot(support->facet, local, &on.normal);
    on.height = vec3_dot(vec3_sub(local, on.point), on.normal);
    return projection_in_world(support->surface.frame, on);
}

Tangent support_tangent(const Model *model, const SupportSurface *support, Vec3 point) {
    const Leaf *leaf = &model->leaves.items[support->leaf];
    const AnalyticSurface *surface = &support->surface;
    Projection on = surface->kind < SURFACE_REVOLVED ? analytic_project(surface, point)
                    : leaf_has_curved_facets(leaf)
                        ? project_on_facet(support, frame_local(surface->frame, point))
                    : surface->kind == SURFACE_FREEFORM
                        ? project_on_freeform(support, frame_local(surface->frame, point))
                        : project_on_swept_curve(support, frame_local(surface->frame, point));
    double sign = support->sign * leaf->polarity;
    return (Tangent){vec3_scale(on.normal, sign), on.height * sign,
                     on.apex_distance * leaf->max_scale <= model->snap};
}

Vec3 support_foot(const Model *model, const SupportSurface *support, Vec3 point) {
    for (int i = 0; i < MAX_FOOT_STEPS; i++) {
        Tangent tangent = support_tangent(model, support, point);
        if (fabs(tangent.height) <= model->snap / ESTIMATE_MARGIN) break;
        point = vec3_add_scaled(point, tangent.normal, -tangent.height);
    }
    return point;
}

bool support_is_pointed(const Model *model, const SupportSurface *support, Vec3 point) {
    if (support->surface.kind < SURFACE_CONE || support->surface.kind > SURFACE_REVOLVED)
        return false;
    const Leaf *leaf = &model->leaves.items[support->leaf];
    Vec2 spoke = vec3_xy(frame_local(support->surface.frame, point));
    return vec2_dot(spoke, spoke) * square(leaf->max_scale) <= square(model->snap) &&
           support_tangent(model, support, point).is_pointed;
}
