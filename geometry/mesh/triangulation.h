// A constrained Delaunay triangulation of the plane, in a metric that may vary from place to place.
// Its validity rests on exact orientation tests alone; the metric only shapes it.
//
// Add the boundary's points, then its segments, then call triangulation_wind; more points may
// follow. The triangles, each counted as often as its winding number says, together with the
// fillers, have exactly the segments as their boundary, even if those cross.
#pragma once

#include "geometry/base/array.h"
#include "geometry/math/box.h"

// Squared lengths are uu x^2 + 2 uv x y + vv y^2.
typedef struct Metric {
    double uu, uv, vv;
} Metric;

static inline double metric_squared(Metric metric, Vec2 step) {
    return metric.uu * step.x * step.x + 2 * metric.uv * step.x * step.y +
           metric.vv * step.y * step.y;
}

// Half-edges 2 k and 2 k + 1 are twins, and keep their numbers through flips. Each has its triangle
// on its left.
typedef struct HalfEdge {
    uint32_t from, next;
    int32_t winding; // of its triangle; before triangulation_wind, its excess over the twin's
    bool fixed;      // it lies on a segment
    bool settled;    // for the caller to set; cleared whenever its triangle changes
} HalfEdge;

// A thin triangle that makes up for a segment having been moved off a point or another segment.
typedef struct Filler {
    uint32_t corners[3];
    int32_t winding;
} Filler;

// The first four points frame the rest, far outside the box given.
#define FRAME_POINTS 4

typedef struct Triangulation {
    Context *ctx;
    Vec2Array points;
    IndexArray leaving; // a half-edge from each point
    ARRAY(HalfEdge) edges;
    ARRAY(Filler) fillers;
    IndexArray pending;
} Triangulation;

MUST_CHECK bool triangulation_create(Context *ctx, Box box, Triangulation *triangulation);

// A half-edge of a triangle that holds the point, found by walking from the triangle of `start`.
uint32_t triangulation_locate(const Triangulation *triangulation, Vec2 point, uint32_t start);

// Adds a point to the triangle of `edge`, which holds it, and gives its index. That is an existing
// point's if the two are equal, and NO_INDEX if it lies on a segment and so was left out.
MUST_CHECK bool triangulation_add_point(Triangulation *triangulation, Vec2 point, uint32_t edge,
                                        Metric metric, uint32_t *index);

// Adds a segment between two points. Winding numbers are one more on its left than on its right.
MUST_CHECK bool triangulation_add_segment(Triangulation *triangulation, uint32_t from, uint32_t to,
                                          Metric metric);

MUST_CHECK bool triangulation_wind(Triangulation *triangulation);

// Whether the edge is free and the two triangles on it form a convex quadrilateral.
bool triangulation_can_flip(const Triangulation *triangulation, uint32_t edge);

void triangulation_flip(Triangulation *triangulation, uint32_t edge);

static inline uint32_t edge_next(const Triangulation *triangulation, uint32_t edge) {
    return triangulation->edges.items[edge].next;
}

static inline uint32_t edge_from(const Triangulation *triangulation, uint32_t edge) {
    return triangulation->edges.items[edge].from;
}

static inline uint32_t edge_to(const Triangulation *triangulation, uint32_t edge) {
    return edge_from(triangulation, edge ^ 1);
}

// The third corner of the edge's triangle.
static inline uint32_t edge_apex(const Triangulation *triangulation, uint32_t edge) {
    return edge_to(triangulation, edge_next(triangulation, edge));
}
