// The planar graph that closed borders draw: nodes where they meet, and edges between those.
#pragma once

#include "geometry/planar/segment.h"

// A part of a segment that meets others only at its ends, or all along.
typedef struct ArrangedEdge {
    uint32_t segment;
    Interval range;    // of the segment's parameter
    uint32_t nodes[2]; // at its start and at its end; they differ
    uint32_t leader;   // the first edge that takes the same way, which stands for them all
    uint32_t follower; // the next such edge, or NO_INDEX
} ArrangedEdge;

typedef struct Arrangement {
    SnapFrame frame;
    MonotoneSegments segments;
    Vec2Array points;          // in snaps; a node is named by the first of its points
    ARRAY(ArrangedEdge) edges; // in the order of their segments
} Arrangement;

// In the model's coordinates.
static inline Vec2 arrangement_point(const Arrangement *arrangement, uint32_t node) {
    return snap_frame_point(arrangement->frame, arrangement->points.items[node]);
}

// Arranges the listed borders. Where several run together, the one listed first leads.
MUST_CHECK bool borders_arrange(Context *ctx, const Border *borders, const IndexArray *listed,
                                SnapFrame frame, Arrangement *arrangement);

// For two edges that leave one node along one diagonal: how far the second lies to the left of the
// first where they are farthest apart, in snaps.
double edges_gap(const Arrangement *arrangement, const ArrangedEdge *const edges[2], uint32_t node,
                 Vec2 diagonal);
