// Half-spaces: all that lies on one side of a surface. Every solid is a formula over them.
#pragma once

#include "geometry/base/array.h"
#include "geometry/math/plane.h"
#include "geometry/planar/monotone_arc.h"

// The kinds from BALL to EXTRUDED are given in a frame of their own. Those from ROD to REVOLVED
// turn a profile about its z axis, with x as the radius and y as z.
typedef enum HalfSpaceKind {
    HALF_SPACE_PLANE, // below the plane
    HALF_SPACE_WALL,  // the same, for an extruded segment; it matters only beside the segment
    HALF_SPACE_BALL,  // of radius 1
    HALF_SPACE_ROD,   // of radius 1, without ends
    HALF_SPACE_CONE,
    HALF_SPACE_TORUS,
    HALF_SPACE_REVOLVED, // left of a strand; it matters only between the heights of its ends
    HALF_SPACE_EXTRUDED, // the same
    HALF_SPACE_SKIN,     // within a mesh or a shell
} HalfSpaceKind;

typedef struct LocalFrame {
    Affine to_world, to_local;
} LocalFrame;

typedef struct Skin Skin;
typedef struct Shell Shell;

typedef struct HalfSpace {
    HalfSpaceKind kind;
    double noise;            // how far arithmetic may misplace the surface
    double slack;            // surfaces that come this close to it coincide with it
    const LocalFrame *frame; // or NULL
    union {
        struct {
            Plane plane;
            Vec3 across; // for a wall: inside before `span` along this, and outside after it
            Interval span;
        } flat;
        struct {
            Vec2 normal; // inside where normal . q < offset; of unit length, with x > 0
            double offset;
        } cone;
        struct {
            Vec2 center;
            double radius;
        } torus;
        Strand strand;
        struct {
            const Skin *skin;
            const Shell *shell; // whose skin it is; NULL for a mesh
        };
    };
} HalfSpace;

static inline bool half_space_is_flat(const HalfSpace *half_space) {
    return half_space->kind <= HALF_SPACE_WALL;
}

static inline bool half_space_is_round(const HalfSpace *half_space) {
    return half_space->kind == HALF_SPACE_BALL || half_space->kind == HALF_SPACE_ROD;
}

// At a height in its frame; 0 beyond the apex.
static inline double cone_radius(const HalfSpace *cone, double z) {
    return greater((cone->cone.offset - cone->cone.normal.y * z) / cone->cone.normal.x, 0);
}

// The world's gradient of the function that has this gradient in the frame.
static inline Vec3 frame_gradient(const LocalFrame *frame, Vec3 local) {
    const Affine *map = &frame->to_local;
    return (Vec3){vec3_dot(map->x, local), vec3_dot(map->y, local), vec3_dot(map->z, local)};
}

// The world's form of the plane normal . p = offset, whose normal may have any length.
static inline Plane frame_plane(const LocalFrame *frame, Vec3 normal, double offset) {
    Vec3 gradient = frame_gradient(frame, normal);
    double level = offset - vec3_dot(normal, frame->to_local.origin);
    return (Plane){vec3_unit(gradient), level / vec3_length(gradient)};
}

// The unit vector along `v`, or the x axis if there is none.
static inline Vec2 vec2_direction(Vec2 v) {
    double length = vec2_length(v);
    return length > 0 ? (Vec2){v.x / length, v.y / length} : (Vec2){1, 0};
}

// A point or vector of a profile, turned about the z axis until its x axis lies along `radial`.
static inline Vec3 turned_toward(Vec2 profile, Vec2 radial) {
    return (Vec3){profile.x * radial.x, profile.x * radial.y, profile.y};
}

typedef struct SurfacePoint {
    Vec3 point, normal; // the normal has unit length and points outside
} SurfacePoint;

// A place where a line meets a surface.
typedef struct Contact {
    double t;
    Vec3 normal; // of unit length, pointing either way
} Contact;

typedef ARRAY(Contact) ContactArray;

bool half_space_contains(const HalfSpace *half_space, Vec3 point);

// A point of the surface near `point`; that very point, if it lies on the surface. Not for a skin.
SurfacePoint half_space_foot(const HalfSpace *half_space, Vec3 point);

// Appends, in any order, every place where the line crosses the surface, and perhaps some more.
// The line's direction has unit length.
MUST_CHECK bool half_space_contacts(Context *ctx, const HalfSpace *half_space, Line line,
                                    ContactArray *contacts);
