// A curve followed from march point to march point across one pair of patches.
#pragma once

#include "geometry/surface/intersect/march_point.h"

typedef ARRAY(MarchPoint) MarchPoints;

typedef struct Trace {
    const Pair *pair;
    Track track;
    MarchPoints samples; // at least one
    Box box;             // holds the curve, and its zone of contact
    bool closed;         // the last march point is the first again
    bool stalled;        // it ends at a tangency or a pole
    bool faded;          // contact ended inside both patches, so it was only the zone round a point
} Trace;

// Follows a track both ways from a march point, until it is outside a patch or can go no further.
MUST_CHECK bool trace_follow(Context *ctx, const Pair *pair, Track track, const MarchPoint *seed,
                             Trace *trace);

// The part of a trace that lies on both patches. It is a single march point if the trace only
// grazes.
MUST_CHECK bool trace_clip(Context *ctx, const Trace *trace, Trace *clipped);

static inline double trace_length(const Trace *trace) {
    return ARRAY_LAST(&trace->samples).distance;
}

MarchPoint trace_sample_at(const Trace *trace, double distance);

// Whether the trace passes within `radius` of a point, and how far along. With `widened`, the width
// of its zone of contact adds to the reach.
bool trace_passes(const Trace *trace, Vec3 point, double radius, bool widened, double *distance);

// Sets the march points' distances and the box.
void trace_survey(Trace *trace);

// The same test as trace_passes, between two neighbouring march points.
bool trace_step_passes(const Trace *trace, const MarchPoint *from, const MarchPoint *to, Vec3 point,
                       double radius, double *share);

void samples_reverse(MarchPoints *samples);
