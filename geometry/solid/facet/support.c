// Analytic surfaces have their feet in closed form, and the rest by descent from a place nearby.
#include "geometry/solid/facet/support.h"

#include "geometry/curve/descend.h"
#include "geometry/surface/descend.h"

// Only an elliptic surface needs more than one, and each squares the error.
#define MAX_FOOT_STEPS 16

// Where a curve stands still, its direction is taken this share of the way back to the place given.
#define STEP_BACK 1e-6

static Projection project_on_swept_curve(const Carrier *carrier, Vec3 local) {
    const Curve *curve = carrier->curve;
    Vec3 flat = vec3_from_xy(profile_point(carrier->surface.kind, local));
    CurvePoint foot =
        curve_descend((CurveFunction){curve_jet, curve, curve_domain(curve)}, flat, carrier->t, 0);
    Vec3 velocity = curve_jet(curve, foot.t).velocity;
    if (vec3_length(velocity) * fabs(foot.t - carrier->t) <= rounding_at(vec3_magnitude(flat)))
        velocity = curve_jet(curve, lerp(foot.t, carrier->t, STEP_BACK)).velocity;
    velocity = vec3_unit(velocity);
    return project_by_profile(&carrier->surface, local,
                              (ProfileFoot){vec3_xy(foot.point), {velocity.y, -velocity.x}});
}

static Projection project_on_freeform(const Carrier *carrier, Vec3 local) {
    SurfaceFoot foot = surface_descend(carrier->freeform, local, carrier->uv);
    SurfaceJet jet = surface_jet(carrier->freeform, foot.uv, 1);
    Projection on = {foot.point};
    if (surface_regular_normal(carrier->freeform, &jet, &on.normal))
        on.apex_distance = INFINITY;
    else
        on.normal = surface_normal(carrier->freeform, foot.uv, &jet);
    on.height = vec3_dot(vec3_sub(local, foot.point), on.normal);
    return projection_in_world(carrier->surface.frame, on);
}

Tangent carrier_tangent(const Model *model, const Carrier *carrier, Vec3 point) {
    const Leaf *leaf = &model->leaves.items[carrier->leaf];
    const AnalyticSurface *surface = &carrier->surface;
    Projection on = surface->kind < SURFACE_REVOLVED ? analytic_project(surface, point)
                    : surface->kind == SURFACE_FREEFORM
                        ? project_on_freeform(carrier, frame_local(surface->frame, point))
                        : project_on_swept_curve(carrier, frame_local(surface->frame, point));
    double sign = carrier->sign * leaf->polarity;
    return (Tangent){vec3_scale(on.normal, sign), on.height * sign,
                     on.apex_distance * leaf->stretch <= model->reach};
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
    if (carrier->surface.kind < SURFACE_CONE || carrier->surface.kind > SURFACE_REVOLVED)
        return false;
    const Leaf *leaf = &model->leaves.items[carrier->leaf];
    Vec2 spoke = vec3_xy(frame_local(carrier->surface.frame, point));
    return vec2_dot(spoke, spoke) * square(leaf->stretch) <= square(model->reach) &&
           carrier_tangent(model, carrier, point).is_pointed;
}
