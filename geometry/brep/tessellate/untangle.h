// Divides the segments of outlines that turn out too coarse for a smooth face on them.
#pragma once

#include "geometry/brep/tessellate/boundary.h"

typedef struct Revision {
    const Mesher *mesher;
    // For each smooth face: the segments that it wants divided, and what it has missed since they
    // last were.
    BoundarySegments *coarse;
    bool *unchecked, *unfilled;
    bool **marks; // for each edge, NULL or a flag for each segment
} Revision;

MUST_CHECK bool revision_create(Context *ctx, const Mesher *mesher, Revision *revision);

// Divides the coarse segments, if there are any.
MUST_CHECK bool revision_apply(Context *ctx, Revision *revision, bool *changed);

// Goes on until no smooth face's segments cross in its parameters, or what crosses is finer than
// the stitching.
MUST_CHECK bool revision_untangle(Context *ctx, Revision *revision);
