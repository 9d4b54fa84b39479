// A surface in the making: whole triangles, and flat polygons that are known only by their
// outlines. The edges of each outline form loops, and every step here keeps them so. A closed
// surface therefore stays closed, whatever rounding does to its points.
#pragma once

#include "geometry/mesh/mesh.h"
#include "geometry/mesh/triangle.h"

// A triangle. Its `source`, like an edge's, is the caller's number for the face that it belongs to.
typedef struct Triangle {
    uint32_t corners[3], source;
} Triangle;

// A directed side of an outline.
typedef struct DirectedEdge {
    uint32_t from, to, source; // seen from outside, its face lies on its left
} DirectedEdge;

typedef ARRAY(Triangle) TriangleArray;
typedef ARRAY(DirectedEdge) DirectedEdgeArray;

// A run of edges in one plane. Its sources may overlap, and may face either way.
typedef struct PlanarPolygon {
    uint32_t first, count;
    int axis;      // along which it is seen
    bool is_clean; // snapping has found nothing to change
} PlanarPolygon;

typedef struct PolygonMesh {
    double snap;     // features nearer to each other than this are one
    double max_move; // how far a point may be moved, if snapping does not settle otherwise
    Vec3Array points;
    TriangleArray triangles;
    DirectedEdgeArray edges;
    ARRAY(PlanarPolygon) polygons;
} PolygonMesh;

// Makes a polygon of the edges from `first` on, less those of one source that cancel each other.
MUST_CHECK bool polygon_mesh_end_polygon(Context *ctx, PolygonMesh *polygon_mesh, size_t first,
                                         int axis);

MUST_CHECK bool edges_add_triangle(Context *ctx, DirectedEdgeArray *edges, Triangle triangle);

bool edges_have_one_source(const DirectedEdge *edges, size_t count);

// The axis along which to see a triangle. It never runs along one that has next to no area.
int triangle_axis(const Vec3 *points, const uint32_t *corners);

// Merges points and splits edges, until the edges of each polygon meet only at their ends and no
// point is within reach of another edge. A triangle with an edge to be split becomes a polygon.
MUST_CHECK bool polygon_mesh_snap(Context *ctx, PolygonMesh *polygon_mesh);

typedef enum FillRule {
    FILL_SIGNED,  // sources that face each other cancel
    FILL_POSITIVE // what is wound round counter-clockwise, once; triangles have source 0
} FillRule;

// Appends the triangles of a snapped polygon.
MUST_CHECK bool polygon_fill(Context *ctx, const PolygonMesh *polygon_mesh, PlanarPolygon polygon,
                             FillRule rule, TriangleArray *triangles);

// Turns all the polygons into triangles. Points that only divide a straight edge are left out.
MUST_CHECK bool polygon_mesh_finish(Context *ctx, PolygonMesh *polygon_mesh);

// A finished, closed one as a 2-manifold by index, with the source of each triangle.
MUST_CHECK bool polygon_mesh_write(Context *ctx, const PolygonMesh *result, Mesh *mesh,
                                   uint32_t **sources);
