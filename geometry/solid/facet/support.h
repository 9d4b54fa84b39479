// The exact surfaces behind facets.
#pragma once

#include "geometry/mesh/curved_mesh.h"
#include "geometry/solid/facet/model.h"

// Part of one smooth face.
typedef struct SupportSurface {
    AnalyticSurface surface;
    double sign; // -1 if its normal points into the leaf
    uint32_t leaf;
    uint32_t face;     // the first support surface of the same face
    uint32_t ring;     // about its axis, or NO_INDEX
    uint32_t meridian; // the ring along its arc, if it is a sphere or a torus that has a `ring`
    // What is not analytic, in the leaf's own space, and a place on it near the facets.
    union {
        const Curve *curve;
        const Surface *freeform;
        const CurvedFacet *facet; // in place of that, if the leaf has such
    };
    union {
        double t;
        Vec2 uv;
    };
} SupportSurface;

static inline bool support_is_plane(const SupportSurface *support) {
    return support->surface.kind == SURFACE_PLANE;
}

// Whether the leaf's round parts are known only by their facets, as a hull's are.
static inline bool leaf_has_curved_facets(const Leaf *leaf) {
    return leaf->surface == SURFACE_FREEFORM && !leaf->faces;
}

typedef struct Tangent {
    Vec3 normal;     // out of the whole solid, where the support surface is on its boundary
    double height;   // of the point above the tangent plane
    bool is_pointed; // the normal depends on the way there, as at the tip of a cone
} Tangent;

// The tangent plane at the foot of a point that is near the support surface.
Tangent support_tangent(const Model *model, const SupportSurface *support, Vec3 point);

// The foot itself.
Vec3 support_foot(const Model *model, const SupportSurface *support, Vec3 point);

// Tangent.is_pointed, found quickly, for a support surface that is not free-form.
bool support_is_pointed(const Model *model, const SupportSurface *support, Vec3 point);

// Finer facets, in steps.c. They take effect with model_count_steps.

// Less deflection within `margin` of a segment.
typedef struct Refinement {
    Vec3 ends[2];
    double margin, deflection;
} Refinement;

// A shell is refined all over, and any other leaf just where it is asked to be.
MUST_CHECK bool model_refine(Context *ctx, Model *model, const SupportSurface *support,
                             Refinement refinement);

// False for a shell that is as fine as it will get.
bool model_can_refine(const Model *model, const SupportSurface *support);

// Gives a cylinder, a cone or an extruded curve an edge through a point of it. Other surfaces have
// no straight edges, and stay as they are.
MUST_CHECK bool model_add_step(Context *ctx, Model *model, const SupportSurface *support,
                               Vec3 point);
