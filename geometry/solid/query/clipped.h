// The pieces of a mesh's triangles that lie within a convex cell.
#pragma once

#include "geometry/solid/implicit/slab.h"

// A convex polygon.
typedef struct ClippedPolygon {
    Vec3 normal;
    double margin;   // how far the surface that it stands for may lie from it
    uint32_t source; // shared by the pieces of one polygon
    uint32_t first_corner, corner_count;
} ClippedPolygon;

typedef struct PolygonList {
    ARRAY(ClippedPolygon) polygons;
    Vec3Array corners;
} PolygonList;

// Consecutive polygons of a list.
typedef struct PolygonRun {
    uint32_t first, count;
} PolygonRun;

// The planes that a region lies below.
typedef struct Walls {
    size_t count;
    Plane planes[6];
    double precision; // polygons that reach no further than this past a wall are dropped
    double overshoot; // the furthest that one of those did reach
} Walls;

// Appends the part of a polygon that lies within the walls, if there is one.
MUST_CHECK bool polygons_add(Context *ctx, PolygonList *list, ClippedPolygon polygon,
                             const Vec3 *corners, Walls *walls);

// The same for all of a mesh within a box, whose sides the walls are.
MUST_CHECK bool polygons_add_mesh(Context *ctx, PolygonList *list, const HalfSpace *half_space,
                                  Box box, Walls *walls);

// The same for the tangent planes of a shell, within a box so small that they can stand for it.
MUST_CHECK bool polygons_add_tangents(Context *ctx, PolygonList *list, const Shell *shell, Box box,
                                      Walls *walls);

// How a run of polygons crosses a region.
typedef struct PolygonSlab {
    Slab slab;       // no surface lies in the region beyond it, on either side
    uint32_t source; // of the polygon whose plane the slab is instead; or NO_INDEX
    bool is_spent;   // the polygons' margins leave no room for a thinner slab
} PolygonSlab;

// Gives the plane of a polygon that has no margin if it is among the largest, or if `always`.
PolygonSlab polygons_survey(const PolygonList *list, PolygonRun run, const Polytope *region,
                            bool always);
