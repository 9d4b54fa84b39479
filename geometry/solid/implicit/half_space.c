// Half-spaces and single points. Lines are in contact.c, and regions in slab.c.
#include "geometry/solid/implicit/half_space.h"

#include "geometry/solid/implicit/shell.h"

static Vec2 profile_point(const HalfSpace *half_space, Vec3 local) {
    if (half_space->kind == HALF_SPACE_EXTRUDED) return vec3_xy(local);
    return (Vec2){vec2_length(vec3_xy(local)), local.z};
}

bool half_space_contains(const HalfSpace *half_space, Vec3 point) {
    if (half_space_is_flat(half_space)) return plane_height(half_space->flat.plane, point) < 0;
    if (half_space->kind == HALF_SPACE_SKIN)
        return half_space->shell ? shell_contains(half_space->shell, point)
                                 : skin_winding(half_space->skin, point) > 0;
    Vec3 local = affine_point(&half_space->frame->to_local, point);
    switch (half_space->kind) {
    case HALF_SPACE_BALL:
        return vec3_dot(local, local) < 1;
    case HALF_SPACE_ROD:
        return square(local.x) + square(local.y) < 1;
    case HALF_SPACE_CONE:
        return vec2_dot(half_space->cone.normal, profile_point(half_space, local)) <
               half_space->cone.offset;
    case HALF_SPACE_TORUS:
        return vec2_distance(half_space->torus.center, profile_point(half_space, local)) <
               half_space->torus.radius;
    default:
        return strand_has_on_left(half_space->strand, profile_point(half_space, local));
    }
}

typedef struct ProfileFoot {
    Vec2 point, normal;
} ProfileFoot;

static ProfileFoot circle_foot(Vec2 center, double radius, Vec2 point) {
    Vec2 normal = vec2_direction(vec2_sub(point, center));
    return (ProfileFoot){vec2_add(center, vec2_scale(normal, radius)), normal};
}

static ProfileFoot line_foot(Vec2 normal, double offset, Vec2 point) {
    return (ProfileFoot){vec2_add(point, vec2_scale(normal, offset - vec2_dot(normal, point))),
                         normal};
}

static ProfileFoot profile_foot(const HalfSpace *half_space, Vec2 point) {
    switch (half_space->kind) {
    case HALF_SPACE_BALL:
        return circle_foot((Vec2){0}, 1, point);
    case HALF_SPACE_ROD:
        return line_foot((Vec2){1, 0}, 1, point);
    case HALF_SPACE_CONE:
        return line_foot(half_space->cone.normal, half_space->cone.offset, point);
    case HALF_SPACE_TORUS:
        return circle_foot(half_space->torus.center, half_space->torus.radius, point);
    default: {
        double t = strand_near(half_space->strand, point);
        return (ProfileFoot){strand_point(half_space->strand, t),
                             strand_normal(half_space->strand, t)};
    }
    }
}

SurfacePoint half_space_foot(const HalfSpace *half_space, Vec3 point) {
    if (half_space_is_flat(half_space)) {
        Plane plane = half_space->flat.plane;
        return (SurfacePoint){vec3_add_scaled(point, plane.normal, -plane_height(plane, point)),
                              plane.normal};
    }
    const LocalFrame *frame = half_space->frame;
    Vec3 local = affine_point(&frame->to_local, point);
    ProfileFoot foot = profile_foot(half_space, profile_point(half_space, local));
    Vec3 on = {foot.point.x, foot.point.y, local.z}, normal = {foot.normal.x, foot.normal.y, 0};
    if (half_space->kind != HALF_SPACE_EXTRUDED) {
        Vec2 radial = vec2_direction(vec3_xy(local));
        on = turned_toward(foot.point, radial);
        normal = turned_toward(foot.normal, radial);
    }
    return (SurfacePoint){affine_point(&frame->to_world, on),
                          vec3_unit(frame_gradient(frame, normal))};
}
