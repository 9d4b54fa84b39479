// Half-spaces and single points. Lines are in line_hits.c, and regions in slab.c.
#include "geometry/solid/implicit/half_space.h"

static bool meridian_contains(const AnalyticSurface *surface, Vec2 point) {
    return surface->kind == SURFACE_CONE
               ? vec2_dot(surface->line.normal, point) < surface->line.offset
               : vec2_distance(surface->circle.center, point) < surface->circle.radius;
}

bool half_space_contains(const HalfSpace *half_space, Vec3 point) {
    if (half_space_is_flat(half_space)) return plane_height(half_space->surface.plane, point) < 0;
    if (half_space->surface.kind == SURFACE_FREEFORM)
        return half_space->shell ? shell_contains(half_space->shell, point)
                                 : mesh_solid_winding(half_space->mesh, point) > 0;
    Vec3 local = affine_point(&half_space->surface.frame->to_local, point);
    switch (half_space->surface.kind) {
    case SURFACE_SPHERE:
        return vec3_dot(local, local) < 1;
    case SURFACE_CYLINDER:
        return square(local.x) + square(local.y) < 1;
    case SURFACE_CONE:
    case SURFACE_TORUS:
        return meridian_contains(&half_space->surface,
                                 profile_point(half_space->surface.kind, local));
    default:
        return monotone_arc_has_on_left(half_space->arc,
                                        profile_point(half_space->surface.kind, local));
    }
}

Projection half_space_foot(const HalfSpace *half_space, Vec3 point) {
    const AnalyticSurface *surface = &half_space->surface;
    if (surface->kind < SURFACE_REVOLVED) return analytic_project(surface, point);
    Vec3 local = frame_local(surface->frame, point);
    double t = monotone_arc_near(half_space->arc, profile_point(surface->kind, local));
    return project_by_profile(surface, local,
                              (ProfileFoot){monotone_arc_point(half_space->arc, t),
                                            monotone_arc_normal(half_space->arc, t)});
}
