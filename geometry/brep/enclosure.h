// Proven bounds on where a smooth face lies, from the convex hulls of its control nets. They are
// computed in flatness.c and peak.c.
#pragma once

#include "geometry/brep/evaluate.h"

// Room to work in, for one thread. Zero all but `ctx` to begin with.
typedef struct Workspace {
    Context *ctx;
    ARRAY(Vec4) net;
    Vec3Array points;
} Workspace;

// Bounds the distance to the surface of every triangle whose corners lie on it within a box of
// parameters. Infinite if the workspace runs out of memory.
double smooth_face_flatness(Workspace *workspace, const SmoothFace *smooth, Box box);

// A convex function of a point that grows no faster than distance does.
typedef struct Gauge {
    double (*measure)(const struct Gauge *gauge, Vec3 point);
    Vec3 a, b;
} Gauge;

// The distance from the segment between two points.
Gauge gauge_segment(Vec3 from, Vec3 to);

// The height along a unit vector.
Gauge gauge_height(Vec3 direction);

// A search for a gauge's greatest value along curves on a smooth face. It stops refining a stretch
// whose bound is below `enough`, or within `slack` of a value reached, and gives up once one is
// above `too_much`.
typedef struct Peak {
    Gauge gauge;
    double enough, slack, too_much;
    double reached; // the greatest value seen so far
    double bound;   // on the values of everything searched so far; infinite after giving up
} Peak;

MUST_CHECK bool smooth_face_search_path(Workspace *workspace, const SmoothFace *smooth,
                                        const Path *path, Interval range, Peak *peak);
