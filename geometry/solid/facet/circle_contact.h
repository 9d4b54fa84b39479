// Where a circle touches a line or another circle in its plane, or all but does. Faces that have a
// plane of symmetry in common touch just where their sections in it do.
#pragma once

#include "geometry/solid/facet/leaf_face.h"

// A circle of a face, in the units of the face's frame.
typedef struct FaceCircle {
    Vec2 center;
    double radius;
    double near; // a gap or an overlap under this can be lost between facets
    double snap;
} FaceCircle;

// Directions from the circle's centre. The first is where the two come closest, or overlap most.
// If they cross, at a shallow angle, two more are where they do.
typedef struct CircleContact {
    size_t count;
    Vec2 directions[3];
    bool is_nested; // one circle curves within the other there
} CircleContact;

// The circle that has this radius about the face's axis, or with a centre, in its meridian.
FaceCircle face_circle(const Model *model, const LeafFace *face, Vec2 center, double radius);

static inline FaceCircle meridian_circle(const Model *model, const LeafFace *face) {
    return face_circle(model, face, face->surface.circle.center, face->surface.circle.radius);
}

// The line of the points p with normal . p = offset.
CircleContact circle_meets_line(FaceCircle circle, Vec2 normal, double offset);

CircleContact circle_meets_circle(FaceCircle circle, Vec2 center, double radius);

// The same for the meridian of a face on the circle's axis, whose frame is seen through `map`.
CircleContact circle_meets_meridian(FaceCircle circle, const LeafFace *face, const Affine *map);

// A point of a meridian, seen through a map that keeps its axis.
static inline Vec2 meridian_point_seen(const Affine *map, Vec2 point) {
    return (Vec2){point.x * vec2_length(vec3_xy(map->x)), point.y * map->z.z + map->origin.z};
}

static inline bool circle_passes_near(FaceCircle circle, Vec2 point) {
    return fabs(vec2_distance(point, circle.center) - circle.radius) <= circle.near;
}
