// What has been found so far on one pair of patches.
#pragma once

#include "geometry/surface/intersect/trace.h"

typedef ARRAY(Trace) Traces;
typedef ARRAY(Touch) Touches;

typedef struct Findings {
    const Pair *pair;
    Traces followed; // as they were marched, past the patches' sides
    Traces clipped;  // each of those within the patches
    Touches touches;
    size_t specks;              // cells too small to halve
    bool sides_due, sides_done; // for search_sides
    bool coincident;            // the patches are parts of one surface,
    bool overlap;               // and share an area of it
} Findings;

// Whether a clipped trace is a curve of the intersection, rather than a point.
static inline bool trace_is_curve(const Trace *trace) {
    return !trace->faded && trace->samples.count > 1;
}

// Gives the clipped trace that a march point lies on, following its track if it is new. It is valid
// until the next call.
MUST_CHECK const Trace *findings_follow(Context *ctx, Findings *findings, Track track,
                                        const MarchPoint *seed);

// Of touches that are close together, only the best is kept.
MUST_CHECK bool findings_touch(Context *ctx, Findings *findings, Touch touch);

// A valley or a side whose zone of contact holds the point, or NULL.
const Trace *findings_contact_at(const Findings *findings, Vec3 point);

// Finds every crossing, valley and tangency of the pair, unless its patches are coincident.
MUST_CHECK bool search_interior(Context *ctx, Findings *findings);

// Finds where the sides of each patch lie on the other, unless that has been done.
MUST_CHECK bool search_sides(Context *ctx, Findings *findings);
