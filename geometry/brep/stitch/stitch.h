// Finds the vertices and edges of a model whose faces each describe their own boundary.
#pragma once

#include "geometry/brep/curve_on_surface.h"

// A use of one lifted curve, as one smooth face's version of an edge.
typedef struct Coedge {
    const CurveOnSurface *lifted;
    double start,
        end; // the lifted curve's parameter at the edge's two ends; they fall if it runs backward
    uint32_t edge;
} Coedge;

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

static inline Interval side_range(const Coedge *side) {
    return interval_between(side->start, side->end);
}

// Whether stitching leaves no edge open.
MUST_CHECK bool smooth_faces_are_closed(Context *ctx, const SmoothFaceList *smooth_faces,
                                        double tolerance, bool *closed);
