// Finds the vertices and edges of a model whose faces each describe their own boundary.
#pragma once

#include "geometry/brep/curve_on_surface.h"

// A stretch of one rim, as one sheet's version of an edge.
typedef struct EdgeSide {
    const Rim *rim;
    double start, end; // the rim's parameter at the edge's two ends; they fall if it runs backward
    uint32_t edge;
} EdgeSide;

typedef struct ModelEdge {
    Vec3 ends[2];
    bool is_point; // a pole or the like, which has one side and needs no other
    size_t side_count;
    const EdgeSide *sides; // the first runs forward
} ModelEdge;

typedef struct Stitching {
    size_t edge_count, side_count;
    ModelEdge *edges;
    EdgeSide *sides; // by edge
    double tolerance;
    double max_gap; // the widest at a vertex
} Stitching;

// Rims with the same edge number are joined over any gap that is small beside the model. Others are
// joined where they come within `tolerance`.
MUST_CHECK bool sheets_stitch(Context *ctx, const SheetList *sheets, double tolerance,
                              Stitching *stitching);

// How much more often a sheet, or all sheets if it is NULL, run along an edge one way than the
// other.
ptrdiff_t edge_balance(const ModelEdge *edge, const Sheet *sheet);

static inline Interval side_range(const EdgeSide *side) {
    return interval_between(side->start, side->end);
}

// Whether stitching leaves no edge open.
MUST_CHECK bool sheets_are_closed(Context *ctx, const SheetList *sheets, double tolerance,
                                  bool *closed);
