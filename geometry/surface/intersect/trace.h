// A curve followed from station to station across one pair of patches.
#pragma once

#include "geometry/surface/intersect/march_point.h"

typedef ARRAY(Station) Stations;

typedef struct Trace {
    const Pair *pair;
    Track track;
    Stations stations; // at least one
    Box box;           // holds the curve, and its zone of contact
    bool closed;       // the last station is the first again
    bool stalled;      // it ends at a tangency or a pole
    bool faded;        // contact ended inside both patches, so it was only the zone round a point
} Trace;

// Follows a track both ways from a station, until it is outside a patch or can go no further.
MUST_CHECK bool trace_follow(Context *ctx, const Pair *pair, Track track, const Station *seed,
                             Trace *trace);

// The part of a trace that lies on both patches. It is a single station if the trace only grazes.
MUST_CHECK bool trace_clip(Context *ctx, const Trace *trace, Trace *clipped);

static inline double trace_length(const Trace *trace) {
    return ARRAY_LAST(&trace->stations).distance;
}

Station trace_station_at(const Trace *trace, double distance);

// Whether the trace passes within `reach` of a point, and how far along. With `widened`, the width
// of its zone of contact adds to the reach.
bool trace_passes(const Trace *trace, Vec3 point, double reach, bool widened, double *distance);

// Sets the stations' distances and the box.
void trace_survey(Trace *trace);

// The same test as trace_passes, between two neighbouring stations.
bool trace_step_passes(const Trace *trace, const Station *from, const Station *to, Vec3 point,
                       double reach, double *share);

void stations_reverse(Stations *stations);
