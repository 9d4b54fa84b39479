// A boundary representation as CAD systems keep it: faces that share edges in space, which share
// vertices, gathered into shells and bodies.
#pragma once

#include "geometry/brep/sew/edge_shape.h"
#include "geometry/brep/stitch/stitch.h"

typedef struct BrepEdge {
    uint32_t ends[2]; // vertices
    bool is_point;    // a pole or the like, which has no shape
    EdgeShape shape;
} BrepEdge;

// Coedges end to end, with the face on their left in its parameters. It passes no place twice.
typedef struct BrepLoop {
    size_t count;
    Coedge *coedges;
} BrepLoop;

static inline bool coedge_is_forward(const Coedge *coedge) {
    return coedge->start < coedge->end;
}

// A connected part of a smooth face.
typedef struct BrepFace {
    const SmoothFace *smooth;
    ARRAY(BrepLoop) loops; // the outer one comes first
    bool reversed;         // stands in for the smooth face's
    uint32_t shell;
} BrepFace;

// Faces that are connected by their edges.
typedef struct BrepShell {
    IndexArray faces;
    bool is_closed;
    uint32_t container; // the shell in which this one is a void, or NO_INDEX
} BrepShell;

typedef struct Brep {
    Stitching stitching;
    ARRAY(BrepFace) faces;
    ARRAY(BrepShell) shells;
    // Set by brep_shape_edges.
    BrepEdge *edges; // one for each of the stitching's
    Vec3Array vertices;
    double max_gap;
} Brep;
