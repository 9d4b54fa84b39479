// Segments: the parts of borders along which neither x nor y turns back. Two of them are graphs
// over one diagonal, with slopes of at most 1, so comparing them is always well conditioned.
//
// They are measured in snaps: the distance within which an arrangement merges things is 1.
#pragma once

#include "geometry/planar/region.h"

// From a model's coordinates to snaps. It loses no digit, either way.
typedef struct SnapFrame {
    Vec2 origin, snap;
} SnapFrame;

// The snap on each axis is about `share` of the box, unless rounding needs more.
SnapFrame snap_frame(Box box, double share);

static inline Vec2 snap_frame_point(SnapFrame frame, Vec2 snaps) {
    return vec2_add(frame.origin, vec2_multiply(snaps, frame.snap));
}

typedef struct MonotoneSegment {
    Path path; // of one piece
    uint32_t border;
    Interval range; // of the border's parameter
    Box box;
} MonotoneSegment;

typedef ARRAY(MonotoneSegment) MonotoneSegments;

// Appends the segments of border `index`, each of which starts exactly where the last one ends.
MUST_CHECK bool segments_add(Context *ctx, const Path *path, uint32_t index, SnapFrame frame,
                             MonotoneSegments *segments);

// The diagonal, (1, 1) or the like, along which a step advances.
static inline Vec2 diagonal_along(Vec2 step) {
    return (Vec2){step.x < 0 ? -1 : 1, step.y < 0 ? -1 : 1};
}

static inline Vec2 segment_diagonal(const MonotoneSegment *segment) {
    return diagonal_along(vec2_sub(path_end(&segment->path), path_start(&segment->path)));
}

// The point with diagonal . point = level, or the end nearest to that. `t` may be NULL.
Vec2 segment_at_level(const MonotoneSegment *segment, Vec2 diagonal, double level, double *t);

// Whether the segment passes within `distance` of the point, and if so at which `t`.
bool segment_passes(const MonotoneSegment *segment, Vec2 point, double distance, double *t);

// The strip along a piece's chord that holds the piece.
typedef struct FatLine {
    Vec2 origin, direction; // of unit length
    Interval across;        // to the left
} FatLine;

FatLine fat_line(const Path *piece);

static inline double fat_line_height(const FatLine *line, Vec2 point) {
    return vec2_cross(line->direction, vec2_sub(point, line->origin));
}
