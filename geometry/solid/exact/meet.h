// Moves points of the mesh to where the exact surfaces of its faces meet.
#pragma once

#include "geometry/solid/exact/face_map.h"

// Surfaces that meet at a larger sine than this are solved in a few steps, to full precision.
#define CLEAR_SINE 0.05

typedef struct CommonPoint {
    Vec3 point;
    double gap;      // to the farthest of the surfaces
    double sine;     // of the smallest angle between two of them
    bool is_tangent; // two of them touch there
    bool is_apex;    // one of them has no normal there
} CommonPoint;

// Each surface is given by a triangle of its face near `start`. If they do not meet within the
// reach, the point is where they came closest.
CommonPoint surfaces_meet(const FaceMap *map, const uint32_t *triangles, size_t count, Vec3 start);
// The same for two that are known to cross, at however small an angle.
CommonPoint surfaces_cross(const FaceMap *map, const uint32_t triangles[2], Vec3 start);
// Where two have one normal, if they touch there.
bool surfaces_touch(const FaceMap *map, const uint32_t triangles[2], Vec3 start,
                    CommonPoint *common);

double surfaces_gap(const FaceMap *map, const uint32_t *triangles, size_t count, Vec3 point);

// If the triangles are on two faces of one shell, moves the point onto the shell's own edge between
// them. Faces of a shell are seldom true enough for that to be found from their surfaces, if they
// are tangent.
bool move_onto_shell_edge(const FaceMap *map, const uint32_t triangles[2], Vec3 *point);
