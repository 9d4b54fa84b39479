// The steps of smooth_faces_stitch, which first decides what may be joined, then finds the
// vertices, and last the edges between them.
#pragma once

#include "geometry/base/disjoint_sets.h"
#include "geometry/brep/curve_on_surface.h"

// So many items are quicker to go through than to index.
#define FEW_CURVES 8

// A lifted curve, and what it may be joined to.
typedef struct StitchCurve {
    CurveOnSurface lifted;
    uint32_t number; // its edge's, if another trim nearby has it too; else NO_INDEX
    double snap;     // for joining lifted curves of that number
    uint32_t
        partner;   // the next curve in a ring of those with its number; NO_INDEX if they are many
    bool has_twin; // its one partner runs along it from end to end
    bool keeps_length; // it is short, and yet a true edge, whose ends stay apart
} StitchCurve;

typedef struct StitchCurves {
    size_t count;
    StitchCurve *items; // by smooth face, then by border
    double tolerance;
} StitchCurves;

MUST_CHECK bool curves_create(Context *ctx, const SmoothFaceList *smooth_faces, double tolerance,
                              StitchCurves *curves);

// How far apart two lifted curves may be where they are joined; negative if they never are.
static inline double curves_snap(const StitchCurves *curves, const StitchCurve *a,
                                 const StitchCurve *b) {
    if (a->number == NO_INDEX || b->number == NO_INDEX) return curves->tolerance;
    return a->number == b->number ? a->snap : -1;
}

// A place where a vertex lies on a lifted curve. Corner 2 i is the start of lifted curve i, and 2 i
// + 1 its end.
typedef struct Stop {
    uint32_t curve;
    uint32_t corner; // one of those that the vertex gathers
    double t;
    Vec3 point;
} Stop;

typedef struct Vertices {
    DisjointSets corners;
    Box *extents;      // of each vertex, at the corner that names its set
    ARRAY(Stop) stops; // every lifted curve's ends and the vertices between them, in order
} Vertices;

MUST_CHECK bool curves_find_vertices(Context *ctx, const StitchCurves *curves, Vertices *vertices);
