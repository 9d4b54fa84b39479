// The exact surfaces behind facets.
#pragma once

#include "geometry/solid/facet/model.h"

// Part of one smooth face.
typedef struct SupportSurface {
    AnalyticSurface surface;
    double sign; // -1 if its normal points into the leaf
    uint32_t leaf;
    uint32_t face; // the first support surface of the same face
    uint32_t ring; // whose steps its facets follow, or NO_INDEX
    // What is not analytic, in the leaf's own space, and a place on it near the facets.
    union {
        const Curve *curve;
        const Surface *freeform;
    };
    union {
        double t;
        Vec2 uv;
    };
} SupportSurface;

static inline bool support_is_plane(const SupportSurface *support) {
    return support->surface.kind == SURFACE_PLANE;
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
