// The pieces of a skin's triangles that lie within a convex cell.
#pragma once

#include "geometry/solid/implicit/slab.h"

// A convex polygon.
typedef struct Facet {
    Vec3 normal;
    double margin;   // how far the surface that it stands for may lie from it
    uint32_t source; // shared by the pieces of one polygon
    uint32_t first_corner, corner_count;
} Facet;

typedef struct FacetList {
    ARRAY(Facet) facets;
    Vec3Array corners;
} FacetList;

// Consecutive facets of a list.
typedef struct FacetRun {
    uint32_t first, count;
} FacetRun;

// The planes that a region lies below.
typedef struct Walls {
    size_t count;
    Plane planes[6];
    double slack;     // facets that reach no further than this past a wall are dropped
    double overshoot; // the furthest that one of those did reach
} Walls;

// Appends the part of a polygon that lies within the walls, if there is one.
MUST_CHECK bool facets_add(Context *ctx, FacetList *list, Facet facet, const Vec3 *corners,
                           Walls *walls);

// The same for all of a skin within a box, whose sides the walls are.
MUST_CHECK bool facets_add_skin(Context *ctx, FacetList *list, const HalfSpace *half_space, Box box,
                                Walls *walls);

// The same for the tangent planes of a shell, within a box so small that they can stand for it.
MUST_CHECK bool facets_add_tangents(Context *ctx, FacetList *list, const Shell *shell, Box box,
                                    Walls *walls);

// How a run of facets crosses a region.
typedef struct FacetSurvey {
    Slab slab;       // no surface lies in the region beyond it, on either side
    uint32_t source; // of the facet whose plane the slab is instead; or NO_INDEX
    bool is_spent;   // the facets' margins leave no room for a thinner slab
} FacetSurvey;

// Gives the plane of a facet that has no margin if it is among the largest, or if `always`.
FacetSurvey facets_survey(const FacetList *list, FacetRun run, const Polytope *region, bool always);
