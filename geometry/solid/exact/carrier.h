// The surface that carries a face of a solid, in the model's space.
#pragma once

#include "geometry/solid/facet/support.h"

typedef struct Carrier {
    const SupportSurface *support; // of one of its facets
    AnalyticSurface surface;       // its frame is the next field: see carrier_analytic
    LocalFrame frame;
    bool is_rigid; // it is a plane, or round rather than elliptic, and its frame keeps lengths
    double sign;   // -1 if the analytic surface's normal points into the solid
} Carrier;

// `point` is on a facet of the support surface.
Carrier carrier_of(const Model *model, const SupportSurface *support, Vec3 point);

static inline bool carrier_is_analytic(const Carrier *carrier) {
    return carrier->surface.kind < SURFACE_REVOLVED;
}

static inline AnalyticSurface carrier_analytic(const Carrier *carrier) {
    AnalyticSurface surface = carrier->surface;
    if (surface.kind != SURFACE_PLANE) surface.frame = &carrier->frame;
    return surface;
}

// As support_tangent. `near` is the support surface of one of its facets near the point.
Tangent carrier_tangent(const Model *model, const Carrier *carrier, const SupportSurface *near,
                        Vec3 point);

// Whether two carriers are one surface, within `snap`, and face one way. The corners are those of a
// facet of the second.
bool carriers_coincide(const Model *model, const Carrier *a, const Carrier *b,
                       const Vec3 corners[3], double snap);

// The point nearest to `near` at which the surface meets its axis and has no normal, if it has one.
bool carrier_apex(const Carrier *carrier, Vec3 near, Vec3 *apex);

// A carrier that is not rigid as a spline, or at least as much of it as lies in the box.
MUST_CHECK bool carrier_spline(Context *ctx, const Model *model, const Carrier *carrier, Box box,
                               Surface *spline);
