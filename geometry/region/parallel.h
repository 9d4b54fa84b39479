// The raw parallel of a run of pieces: the far side of all that its normals sweep, to its right.
// It crosses itself freely. Together with the run reversed, it winds round each point once for
// every normal or join that covers the point, and never the other way.
#pragma once

#include "geometry/region/pen.h"

typedef enum JoinStyle {
    JOIN_ROUND,
    JOIN_MITER,
    JOIN_BEVEL,
} JoinStyle;

typedef struct Join {
    JoinStyle style;
    double miter_limit; // as in SVG: a miter longer than so many widths becomes a bevel
} Join;

// What the normals of an arc sweep beyond its centre.
typedef struct FarSector {
    Vec2 center;
    Bulge rim;
    bool follows; // the one before, with no corner between them
} FarSector;

typedef struct Parallel {
    Pen pen;
    double distance; // positive
    Join join;
    double tolerance, precision;
    uint32_t trim;       // for what lies at the full distance; the rest has none
    bool passes_centers; // whether normals go on past their centres of curvature
    double error_bound;

    Vec2 point, heading; // how far the run has been followed
    bool is_past_center;
    ARRAY(FarSector) sectors;
} Parallel;

// Sets the place and heading from which to follow a run of at least one piece. The heading is zero
// if the run is no more than a point.
void parallel_start(Parallel *parallel, const Border *borders, size_t count);

// The point at the full distance from the place reached.
Vec2 parallel_point(const Parallel *parallel);

// Follows a run from its start, and leaves the pen at parallel_point. A closed run's last join is
// drawn too.
MUST_CHECK bool parallel_follow(Parallel *parallel, const Border *borders, size_t count,
                                bool closed);

// Draws the far sectors as loops of their own. Call it last, between loops.
MUST_CHECK bool parallel_finish(Parallel *parallel);
