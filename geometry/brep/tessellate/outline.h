// Each edge of a model as one polyline, which all of its faces then share.
#pragma once

#include "geometry/brep/enclosure.h"
#include "geometry/brep/stitch/stitch.h"
#include "geometry/brep/tessellate/bands.h"

typedef struct EdgeOutline {
    Vec3Array points;
    NumberArray t;      // for each point, its parameter on each of the edge's sides
    NumberArray errors; // for each segment, a bound on its distance from any of the sides
    double max_gap;
} EdgeOutline;

// What the stages of meshing share.
typedef struct Mesher {
    const MeshOptions *options;
    SmoothFaceList smooth_faces;
    Sizing *sizings;  // for each smooth face
    Bands *bands;     // for each smooth face
    double *flatness; // of each whole smooth face, or infinity if that is more than the tolerance
    Stitching stitching;
    IndexArray *smooth_sides; // for each smooth face, its sides in the stitching
    EdgeOutline *outlines;    // for each edge
} Mesher;

static inline size_t mesher_smooth_index(const Mesher *mesher, const SmoothFace *smooth) {
    return (size_t)(smooth - mesher->smooth_faces.items);
}

static inline double outline_parameter(const Mesher *mesher, const Coedge *side, size_t point) {
    const ModelEdge *edge = &mesher->stitching.edges[side->edge];
    size_t column = (size_t)(side - edge->sides);
    return mesher->outlines[side->edge].t.items[point * edge->side_count + column];
}

// A quick, low estimate of the number of segments.
double outline_estimate(const ModelEdge *edge, double tolerance);

// Segments are as long as every side allows: within the tolerance of it, and short enough to carry
// the triangles of its smooth face. A failure's place is the index of a face.
MUST_CHECK bool outline_trace(Context *ctx, const Mesher *mesher, const ModelEdge *edge,
                              EdgeOutline *outline);

// Divides each segment that is marked.
MUST_CHECK bool outline_refine(Context *ctx, const Mesher *mesher, const ModelEdge *edge,
                               const bool *marked, EdgeOutline *outline);
