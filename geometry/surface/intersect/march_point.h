// Points on the curves along which two sheets meet.
#pragma once

#include "geometry/surface/intersect/pair.h"

// In rising order of precedence, where several describe the same contact.
typedef enum TrackKind {
    TRACK_CROSSING, // the sheets pass through each other
    TRACK_VALLEY,   // they are tangent all along it
    TRACK_SIDE,     // a side of one lies on the other, at any angle
} TrackKind;

// What defines a curve.
typedef struct Track {
    TrackKind kind;
    size_t axis;  // for a side: the parameter that is constant,
    double level; // and its value
} Track;

typedef struct Station {
    Place place;
    double rates[AXES];   // of the parameters, by length along the curve
    double pitches[AXES]; // the distance in space across one unit of each parameter
    Vec3 point, tangent;
    Vec3 crossing;   // the cross product of the normals, on a crossing
    double distance; // along its trace
    double stride;   // no other branch is expected this near
    double blur;     // how far rounding leaves the point undecided
    double width;    // how far to the side the sheets stay in contact
    bool holds;      // the track is what its kind says: not tangent, or in lasting contact
    bool singular;   // placed at a tangency or a pole, where Newton's method does not reach
} Station;

typedef struct StationPlane {
    Vec3 point, normal;
} StationPlane;

// Newton's method, from `guess` to where the track passes through a plane, whose normal the tangent
// then follows. Without a plane, it goes to the nearest point of the track.
bool station_settle(const Pair *pair, Track track, Place guess, const StationPlane *plane,
                    Station *station);

void station_reverse(Station *station);

// The distance in space from the nearer side of the unit square in one parameter; negative outside.
static inline double station_margin(const Station *station, size_t axis) {
    double t = station->place.at[axis];
    return lesser(t, 1 - t) * station->pitches[axis];
}

// The parameter in which the station is furthest outside a patch, by more than the contact
// distance; AXES if there is none.
size_t station_exit(const Pair *pair, const Station *station);

// The length of the curve between neighbouring stations.
double station_spacing(const Station *from, const Station *to);

// The Bezier coefficients of the cubic that one parameter follows between two stations.
void station_cubic(const Station *from, const Station *to, double length, size_t axis,
                   double cubic[4]);

// The station a share of the way between two neighbours.
Station station_between(const Pair *pair, Track track, const Station *from, const Station *to,
                        double share);
