#include "geometry/surface/analytic.h"

Projection projection_in_world(const LocalFrame *frame, Projection local) {
    Vec3 gradient = frame_gradient(frame, local.normal),
         point = affine_point(&frame->to_world, local.point);
    double length = vec3_length(gradient);
    if (!(length > 0)) return (Projection){point, {0, 0, 1}};
    return (Projection){point, vec3_scale(gradient, 1 / length), local.height / length,
                        local.apex_distance};
}

Projection project_by_profile(const AnalyticSurface *surface, Vec3 local, ProfileFoot foot) {
    Vec2 flat = profile_point(surface->kind, local);
    Projection on = {{foot.point.x, foot.point.y, local.z},
                     vec3_from_xy(foot.normal),
                     vec2_dot(vec2_sub(flat, foot.point), foot.normal),
                     INFINITY};
    if (surface->kind != SURFACE_EXTRUDED) {
        Vec2 radial = vec2_direction(vec3_xy(local));
        on.point = turned_toward(foot.point, radial);
        on.normal = turned_toward(foot.normal, radial);
        if (square(foot.normal.x) > MODEL_PRECISION) on.apex_distance = flat.x;
    }
    return projection_in_world(surface->frame, on);
}

static ProfileFoot meridian_foot(const AnalyticSurface *surface, Vec2 point) {
    if (surface->kind == SURFACE_CYLINDER || surface->kind == SURFACE_CONE) {
        Vec2 normal = surface->line.normal;
        return (ProfileFoot){
            vec2_add(point, vec2_scale(normal, surface->line.offset - vec2_dot(normal, point))),
            normal};
    }
    Vec2 normal = vec2_direction(vec2_sub(point, surface->circle.center));
    return (ProfileFoot){
        vec2_add(surface->circle.center, vec2_scale(normal, surface->circle.radius)), normal};
}

Projection analytic_project(const AnalyticSurface *surface, Vec3 point) {
    if (surface->kind == SURFACE_PLANE) {
        double height = plane_height(surface->plane, point);
        return (Projection){vec3_add_scaled(point, surface->plane.normal, -height),
                            surface->plane.normal, height, INFINITY};
    }
    Vec3 local = frame_local(surface->frame, point);
    return project_by_profile(surface, local,
                              meridian_foot(surface, profile_point(surface->kind, local)));
}
