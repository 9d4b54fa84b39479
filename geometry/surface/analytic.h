// Planes, spheres, cylinders, cones and tori, and the feet of points on them in closed form. All
// but the plane are a line or a circle, their meridian, turned about the z axis of a frame.
#pragma once

#include "geometry/math/plane.h"

// From the simplest to the most general.
typedef enum SurfaceKind {
    SURFACE_PLANE,
    SURFACE_SPHERE,
    SURFACE_CYLINDER,
    SURFACE_CONE,
    SURFACE_TORUS,
    // The rest are not analytic. Their owners hold what else defines them.
    SURFACE_REVOLVED, // any curve, turned about the z axis
    SURFACE_EXTRUDED, // any curve, moved along it
    SURFACE_FREEFORM,
} SurfaceKind;

// In a meridian, x is the distance from the axis and y the height along it.
typedef struct AnalyticSurface {
    SurfaceKind kind;
    const LocalFrame
        *frame; // NULL for a plane. One that is no similarity makes the surface elliptic.
    union {
        Plane plane; // in the world
        struct {
            Vec2 normal; // of unit length, with x > 0
            double offset;
        } line;
        struct {
            Vec2 center;
            double radius;
        } circle;
    };
} AnalyticSurface;

static inline AnalyticSurface analytic_plane(Plane plane) {
    return (AnalyticSurface){SURFACE_PLANE, .plane = plane};
}

// A cylinder or a cone: the points q of the meridian with normal . q = offset.
static inline AnalyticSurface analytic_turned_line(const LocalFrame *frame, Vec2 normal,
                                                   double offset) {
    return (AnalyticSurface){normal.y == 0 ? SURFACE_CYLINDER : SURFACE_CONE, frame,
                             .line = {normal, offset}};
}

// A sphere or a torus.
static inline AnalyticSurface analytic_turned_circle(const LocalFrame *frame, Vec2 center,
                                                     double radius) {
    return (AnalyticSurface){center.x == 0 ? SURFACE_SPHERE : SURFACE_TORUS, frame,
                             .circle = {center, radius}};
}

// Whether its meridian is a line.
static inline bool analytic_is_straight(const AnalyticSurface *surface) {
    return surface->kind == SURFACE_CYLINDER || surface->kind == SURFACE_CONE;
}

// A point's foot on a surface.
typedef struct Projection {
    Vec3 point;
    Vec3 normal;          // of unit length: away from the axis, or from the circle's centre
    double height;        // of the point above the tangent plane
    double apex_distance; // in the frame, from an axis at which the normal would be undefined
} Projection;

// The foot is found in the frame. On an elliptic surface it is then not the nearest point, but near
// enough for its tangent plane to be right to second order.
Projection analytic_project(const AnalyticSurface *surface, Vec3 point);

// The steps of that, for the surfaces that a curve of any shape makes

// A point of a meridian or of an extruded curve, with its unit normal.
typedef struct ProfileFoot {
    Vec2 point, normal;
} ProfileFoot;

// Where a point of the frame lies in the plane of the curve.
static inline Vec2 profile_point(SurfaceKind kind, Vec3 local) {
    return kind == SURFACE_EXTRUDED ? vec3_xy(local) : (Vec2){vec2_length(vec3_xy(local)), local.z};
}

// A point or vector of a profile, turned about the z axis until its x axis lies along `radial`.
static inline Vec3 turned_toward(Vec2 profile, Vec2 radial) {
    return (Vec3){profile.x * radial.x, profile.x * radial.y, profile.y};
}

// From the foot of a point's profile_point to its foot in the world.
Projection project_by_profile(const AnalyticSurface *surface, Vec3 local, ProfileFoot foot);

Projection projection_in_world(const LocalFrame *frame, Projection local);
