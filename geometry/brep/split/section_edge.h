// The parts of an intersection that lie on both of two faces.
#pragma once

#include "geometry/brep/split/split_face.h"
#include "geometry/surface/intersect/intersect.h"

// On each face, it is either inside and meets borders only at its ends, or runs along one border.
typedef struct SectionEdge {
    Curve curve;       // in space
    Path paths[2];     // on each face
    uint32_t along[2]; // the border that it runs along, or NO_INDEX
    uint32_t edge;
    double uncertainty; // as for a Branch
    double gap;         // between its two versions
} SectionEdge;

typedef ARRAY(SectionEdge) SectionEdges;

// Appends a branch's section edges, with no edge yet. `accuracy` is that of the branch's curves.
MUST_CHECK bool section_edges_from_branch(Context *ctx, const SplitFace faces[2],
                                          const Branch *branch, double accuracy,
                                          SectionEdges *section_edges);
