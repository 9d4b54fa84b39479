// Each leaf as closed polyhedra in the model's space, within its family's deflection.
#pragma once

#include "geometry/solid/facet/support.h"

typedef struct FacetTag {
    uint32_t support;
    uint32_t polygon; // the first facet of the flat polygon that this one belongs to
} FacetTag;

// Facets that lie close together share a box in runs, of at most this many.
#define LONGEST_RUN 4

// A closed surface that does not cross itself.
typedef struct Body {
    uint32_t leaf;
    bool is_compound; // it stands for that leaf and others
    bool is_cavity;   // it faces inward
    bool is_mirrored; // facets are turned over as they are added
    uint32_t run;     // so many facets in a row lie close together
    bool is_ordered;  // and so do any runs that are near each other in the list
    Vec3Array points;
    IndexArray indices;
    ARRAY(FacetTag) facets;
    ARRAY(SupportSurface) supports;
} Body;

typedef ARRAY(Body) BodyArray;

// In the order of the leaves. Meshes and shells must have been prepared.
MUST_CHECK bool facet_leaves(Context *ctx, const Model *model, BodyArray *bodies);

// Brings the bodies of meshes and shells up to date with their deflections. `ctx` is the model's.
MUST_CHECK bool prepare_meshes(Context *ctx, Model *model);

// Frees most of their memory, until they are prepared again.
MUST_CHECK bool release_meshes(Context *ctx, Model *model);

// For the files that facet each kind of leaf

MUST_CHECK bool facet_profile(Context *ctx, const Model *model, const Leaf *leaf, Body *body);
MUST_CHECK bool facet_mesh(Context *ctx, const Leaf *leaf, const Body *blank, BodyArray *bodies);

// Adds a face of one support surface; set its `face` afterwards to join it to another.
MUST_CHECK bool body_add_support(Context *ctx, Body *body, SupportSurface support);

// The same for the cylinder or cone of a meridian's line, with the leaf on the left of `direction`.
MUST_CHECK bool body_add_turned_line(Context *ctx, Body *body, const Leaf *leaf, Vec2 point,
                                     Vec2 direction);

// The same for a plane given in the leaf's own space.
MUST_CHECK bool body_add_plane(Context *ctx, Body *body, const Leaf *leaf, Vec3 point, Vec3 normal);

// A new polygon on the last support surface.
static inline FacetTag body_next_polygon(const Body *body) {
    return (FacetTag){(uint32_t)body->supports.count - 1, (uint32_t)body->facets.count};
}

// Corners run counter-clockwise in the leaf's own space. If two are the same, nothing is added.
MUST_CHECK bool body_add_facet(Context *ctx, Body *body, FacetTag facet, uint32_t a, uint32_t b,
                               uint32_t c);

// A flat quadrilateral on the last support surface, as a polygon of its own.
MUST_CHECK bool body_add_quad(Context *ctx, Body *body, const uint32_t corners[4]);
