// A smooth face's share of the outlines, as segments in its own parameters.
#pragma once

#include "geometry/brep/tessellate/outline.h"

typedef struct BoundaryPoint {
    Vec2 uv;
    Vec3 position;
    const Coedge *side;
    size_t index; // in the side's outline
} BoundaryPoint;

// Side after side. Points that follow each other on one side are joined by a segment.
typedef ARRAY(BoundaryPoint) Boundary;

MUST_CHECK bool smooth_face_boundary(Context *ctx, const Mesher *mesher, size_t smooth,
                                     Boundary *boundary);

// Whether a segment ends at this point.
static inline bool boundary_joins(const Boundary *boundary, size_t point) {
    return boundary->items[point].index > 0;
}

// A segment of an edge's outline.
typedef struct BoundarySegment {
    uint32_t edge;
    size_t index;
} BoundarySegment;

typedef ARRAY(BoundarySegment) BoundarySegments;

static inline BoundarySegment segment_ending_at(const BoundaryPoint *point) {
    return (BoundarySegment){point->side->edge, point->index - 1};
}
