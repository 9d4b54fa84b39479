// A smooth face on a cylinder, cone, sphere or torus, as a meridian that is turned about an axis.
// In this form it is evaluated, bounded, meshed and measured with no use of its net.
#pragma once

#include "geometry/brep/angle_map.h"

typedef struct Revolved {
    const SmoothFace *smooth;
    Direction around;        // the parameter that turns about the axis
    AngleMap ring, meridian; // on shares of the smooth face's box; a straight meridian has none
    Affine frame;  // z is the axis, x points to the box's first meridian, and y the way it turns
    Image profile; // that meridian, with x from the axis and y along it
    Vec2 center;   // of a curved one
    Vec2 normal;   // of a straight one
    double side;   // 1 if du x dv is that normal or points away from the centre, and otherwise -1
} Revolved;

typedef struct RevolvedPoint {
    double turn, bend; // angles about the axis, and along the meridian
    double radius;     // from the axis
} RevolvedPoint;

// Sets `*revolved` to NULL if the smooth face is not of this kind.
MUST_CHECK bool revolved_create(Context *ctx, const SmoothFace *smooth, const Revolved **revolved);

static inline bool revolved_is_curved(const Revolved *revolved) {
    return angle_map_exists(&revolved->meridian);
}

// The range of the parameter that runs along the meridian.
static inline Interval revolved_along(const Revolved *revolved) {
    return uv_range(revolved->smooth->box, direction_other(revolved->around));
}

// The share of that range, which is the profile's parameter.
static inline double revolved_share(const Revolved *revolved, Vec2 uv) {
    return interval_share(revolved_along(revolved), uv_at(uv, direction_other(revolved->around)));
}

double revolved_turn(const Revolved *revolved, Vec2 uv);
double revolved_bend(const Revolved *revolved, Vec2 uv);

// The parameter `around` at an angle about the axis.
double revolved_turn_parameter(const Revolved *revolved, double turn);

// What the points at one angle about the axis have in common.
typedef struct Meridian {
    double around, turn; // the parameter, and the angle
    Vec3 radial;
} Meridian;

// The same for those on one circle about it.
typedef struct ParallelCircle {
    double along, bend; // the parameter, and the angle
    Vec2 point, normal; // in the profile's plane
} ParallelCircle;

Meridian revolved_meridian(const Revolved *revolved, double around, double turn);
ParallelCircle revolved_parallel(const Revolved *revolved, double along);

// As revolved_evaluate, where the two cross.
static inline RevolvedPoint revolved_crossing(const Revolved *revolved, const Meridian *meridian,
                                              const ParallelCircle *parallel, Vec3 *position,
                                              Vec3 *normal) {
    Vec3 axis = revolved->frame.z,
         center = vec3_add_scaled(revolved->frame.origin, axis, parallel->point.y);
    *position = vec3_add_scaled(center, meridian->radial, parallel->point.x);
    *normal =
        vec3_add_scaled(vec3_scale(axis, parallel->normal.y), meridian->radial, parallel->normal.x);
    return (RevolvedPoint){meridian->turn, parallel->bend, fabs(parallel->point.x)};
}

// The normal is du x dv, or its limit at a pole.
RevolvedPoint revolved_evaluate(const Revolved *revolved, Vec2 uv, Vec3 *position, Vec3 *normal);
