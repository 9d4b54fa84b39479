// The course of an edge: points of the exact curve between two faces, in order.
#pragma once

#include "geometry/solid/exact/meet.h"

typedef struct Waypoint {
    CommonPoint at;
    uint32_t triangles[2]; // beside the chord to the next, on the edge's left and on its right
} Waypoint;

// The first and the last are at the edge's vertices.
typedef ARRAY(Waypoint) Course;

static inline bool course_is_flat(const FaceMap *map, const Course *course) {
    return face_map_is_flat(map, course->items->triangles[0]) &&
           face_map_is_flat(map, course->items->triangles[1]);
}

// Moves a course from the mesh onto the surfaces, between these ends. It gains the points that the
// mesh passes by, at which the surfaces touch and the curve may turn onto another branch.
MUST_CHECK bool course_place(Context *ctx, const FaceMap *map, Vec3 start, Vec3 end,
                             Course *course);

// Moves a vertex's waypoint, and notes how the two surfaces meet there.
void waypoint_move(const FaceMap *map, Waypoint *waypoint, Vec3 point);
// The exact point at a share of the way from one waypoint to the next.
Waypoint waypoint_between(const FaceMap *map, const Waypoint *from, double share);

// The exact point halfway along its middle chord.
static inline Vec3 course_middle(const FaceMap *map, const Course *course) {
    return waypoint_between(map, &course->items[(course->count - 1) / 2], 0.5).at.point;
}

// Drops the points that repeat, or that the course reaches only to turn back.
void course_tidy(const FaceMap *map, Course *course);
void course_reverse(Course *course);
// Makes a closed course start at another of its waypoints.
MUST_CHECK bool course_restart(Context *ctx, Course *course, size_t first);
double course_length(const Course *course);
// The place on its chords that is nearest to a point, as an index with a fraction.
double course_nearest(const Course *course, Vec3 point);
// Whether the exact edge passes through a point, which may be `gap` off its surfaces.
bool course_holds(const FaceMap *map, const Course *course, Vec3 point, double gap);
