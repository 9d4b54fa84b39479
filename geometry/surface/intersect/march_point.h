// Points on the curves along which two patches meet.
#pragma once

#include "geometry/surface/intersect/pair.h"

// In rising order of precedence, where several describe the same contact.
typedef enum TrackKind {
    TRACK_CROSSING, // the patches pass through each other
    TRACK_VALLEY,   // they are tangent all along it
    TRACK_SIDE,     // a side of one lies on the other, at any angle
} TrackKind;

// What defines a curve.
typedef struct Track {
    TrackKind kind;
    size_t axis;  // for a side: the parameter that is constant,
    double level; // and its value
} Track;

typedef struct MarchPoint {
    Place place;
    double rates[AXES];   // of the parameters, by length along the curve
    double pitches[AXES]; // the distance in space across one unit of each parameter
    Vec3 point, tangent;
    Vec3 crossing;      // the cross product of the normals, on a crossing
    Vec3 normal;        // of the first patch, on a crossing
    double distance;    // along its trace
    double stride;      // no other branch is expected this near
    double uncertainty; // how far rounding leaves the point undecided
    double width;       // how far to the side the patches stay in contact
    bool holds;         // the track is what its kind says: not tangent, or in lasting contact
    bool singular;      // placed at a tangency or a pole, where Newton's method does not reach
} MarchPoint;

typedef struct MarchPointPlane {
    Vec3 point, normal;
} MarchPointPlane;

// Newton's method, from `guess` to where the track passes through a plane, whose normal the tangent
// then follows. Without a plane, it goes to the nearest point of the track.
bool march_point_settle(const Pair *pair, Track track, Place guess, const MarchPointPlane *plane,
                        MarchPoint *sample);

void march_point_reverse(MarchPoint *sample);

// The distance in space from the nearer side of the unit square in one parameter; negative outside.
static inline double march_point_margin(const MarchPoint *sample, size_t axis) {
    double t = sample->place.at[axis];
    return lesser(t, 1 - t) * sample->pitches[axis];
}

// The parameter in which the march point is furthest outside a patch, by more than the contact
// distance; AXES if there is none.
size_t march_point_exit(const Pair *pair, const MarchPoint *sample);

// The length of the curve between neighbouring march points.
double march_point_spacing(const MarchPoint *from, const MarchPoint *to);

// The Bezier coefficients of the cubic that one parameter follows between two march points.
void march_point_cubic(const MarchPoint *from, const MarchPoint *to, double length, size_t axis,
                       double cubic[4]);

// The march point a share of the way between two neighbours.
MarchPoint march_point_between(const Pair *pair, Track track, const MarchPoint *from,
                               const MarchPoint *to, double share);
