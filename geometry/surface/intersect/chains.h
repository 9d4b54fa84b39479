// Joins the traces of all pairs of patches into whole branches.
#pragma once

#include "geometry/surface/intersect/findings.h"

// Ranges that end within this share of the tolerance of each other can simply be welded.
#define WELD_SHARE 0.5

// A part of a trace. It runs backward if `from` is the greater distance.
typedef struct TracePart {
    const Trace *trace;
    double from, to;
} TracePart;

typedef struct Chain {
    ARRAY(TracePart) ranges;
    bool closed;
    double uncertainty; // as for a Branch
} Chain;

typedef struct Contacts {
    ARRAY(Chain) chains;
    Touches touches; // one for each zone of contact that no chain passes through
} Contacts;

// A curve along a knot or a seam is traced on both sides of it, and kept once.
MUST_CHECK bool contacts_gather(Context *ctx, const Resolution *resolution, const Traces *traces,
                                Touches *touches, bool stop_at_junctions, Contacts *contacts);
