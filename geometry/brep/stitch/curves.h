// The steps of sheets_stitch, which first decides what may be joined, then finds the vertices, and
// last the edges between them.
#pragma once

#include "geometry/base/disjoint_sets.h"
#include "geometry/brep/curve_on_surface.h"

// A rim, and what it may be joined to.
typedef struct RimSeam {
    Rim rim;
    uint32_t number; // its edge's, if another trim nearby has it too; else NO_INDEX
    double reach;    // for joining rims of that number
} RimSeam;

typedef struct Seams {
    size_t count;
    RimSeam *items; // by sheet, then by border
    double tolerance;
} Seams;

MUST_CHECK bool seams_create(Context *ctx, const SheetList *sheets, double tolerance, Seams *seams);

// How far apart two rims may be where they are joined; negative if they never are.
static inline double seams_reach(const Seams *seams, const RimSeam *a, const RimSeam *b) {
    if (a->number == NO_INDEX || b->number == NO_INDEX) return seams->tolerance;
    return a->number == b->number ? a->reach : -1;
}

// A place where a vertex lies on a rim. Corner 2 i is the start of rim i, and 2 i + 1 its end.
typedef struct Stop {
    uint32_t seam;
    uint32_t corner; // one of those that the vertex gathers
    double t;
    Vec3 point;
} Stop;

typedef struct Vertices {
    DisjointSets corners;
    Box *extents;      // of each vertex, at the corner that names its set
    ARRAY(Stop) stops; // every rim's ends and the vertices between them, in order
} Vertices;

MUST_CHECK bool seams_find_vertices(Context *ctx, const Seams *seams, Vertices *vertices);
