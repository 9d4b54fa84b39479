// Finds the vertices and edges of a model whose faces each describe their own boundary.
#pragma once

#include "geometry/brep/stitch/coedge.h"

typedef struct ModelEdge {
    Vec3 ends[2];
    bool is_point; // a pole or the like, which has one side and needs no other
    size_t side_count;
    const Coedge *sides; // the first runs forward
} ModelEdge;

typedef struct Stitching {
    size_t edge_count, side_count;
    ModelEdge *edges;
    Coedge *sides; // by edge
    double tolerance;
    double max_gap; // the widest at a vertex
} Stitching;

// Lifted curves with the same edge number are joined over any gap that is small beside the model.
// Others are joined where they come within `tolerance`.
MUST_CHECK bool smooth_faces_stitch(Context *ctx, const SmoothFaceList *smooth_faces,
                                    double tolerance, Stitching *stitching);

// How much more often a smooth face, or all smooth faces if it is NULL, run along an edge one way
// than the other.
ptrdiff_t edge_balance(const ModelEdge *edge, const SmoothFace *smooth);

// Whether stitching leaves no edge open.
MUST_CHECK bool smooth_faces_are_closed(Context *ctx, const SmoothFaceList *smooth_faces,
                                        double tolerance, bool *closed);
