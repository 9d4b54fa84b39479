// The surface that carries a face of a solid, in the model's space.
#pragma once

#include "geometry/solid/facet/support.h"

typedef struct FaceGeometry {
    const SupportSurface *support; // of one of its facets
    AnalyticSurface surface;       // its frame is the next field: see face_geometry_analytic
    LocalFrame frame;
    bool is_rigid; // it is a plane, or round rather than elliptic, and its frame keeps lengths
    double sign;   // -1 if the analytic surface's normal points into the solid
} FaceGeometry;

// `point` is on a facet of the support surface.
FaceGeometry face_geometry_of(const Model *model, const SupportSurface *support, Vec3 point);

static inline bool face_geometry_is_analytic(const FaceGeometry *geometry) {
    return geometry->surface.kind < SURFACE_REVOLVED;
}

static inline AnalyticSurface face_geometry_analytic(const FaceGeometry *geometry) {
    AnalyticSurface surface = geometry->surface;
    if (surface.kind != SURFACE_PLANE) surface.frame = &geometry->frame;
    return surface;
}

// As support_tangent. `near` is the support surface of one of its facets near the point.
Tangent face_geometry_tangent(const Model *model, const FaceGeometry *geometry,
                              const SupportSurface *near, Vec3 point);

// Whether two surfaces are one surface, within `snap`, and face one way. The corners are those of a
// facet of the second.
bool face_geometries_coincide(const Model *model, const FaceGeometry *a, const FaceGeometry *b,
                              const Vec3 corners[3], double snap);

// The point nearest to `near` at which the surface meets its axis and has no normal, if it has one.
bool face_geometry_apex(const FaceGeometry *geometry, Vec3 near, Vec3 *apex);

// A surface that is not rigid as a spline, or at least as much of it as lies in the box.
MUST_CHECK bool face_geometry_spline(Context *ctx, const Model *model, const FaceGeometry *geometry,
                                     Box box, Surface *spline);
