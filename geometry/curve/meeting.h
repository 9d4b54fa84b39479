// Where two arcs of curves come within a tolerance of each other.
#pragma once

#include "geometry/base/array.h"
#include "geometry/curve/bezier.h"

// A point on each arc: x is the share of the first, and y of the second.
typedef struct Pairing {
    Vec2 at;
    double distance;
} Pairing;

// One connected place of contact. It may be found in several parts, whose reaches then touch.
typedef struct Meeting {
    uint32_t first, second; // for the caller to number the arcs by
    Pairing nearest;
    Vec2 low, high; // its reach: a box around `nearest` and the places where it runs off an end
    // Where the arcs run together from one end to another:
    int direction; // 1 if they run the same way, -1 if opposite ways; 0 if there is no such stretch
    Vec2 from, to; // rising in x
    double length, widest_gap;
} Meeting;

typedef ARRAY(Meeting) MeetingArray;

typedef struct Closeness {
    double tolerance;
    double rounding; // in the arcs' coordinates; well below the tolerance
} Closeness;

// Whether one pairing is the better answer. The ends of arcs win ties that rounding decides.
bool pairing_is_better(Pairing pairing, Pairing other, double rounding);

// Appends the meetings of two pieces from simple_arc_piece.
MUST_CHECK bool find_meetings(Context *ctx, const Bezier *a, const Bezier *b, Closeness closeness,
                              MeetingArray *meetings);
