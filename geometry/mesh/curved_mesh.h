// Polyhedra that stand for solids with round parts, and the smooth surface that they suggest.
#pragma once

#include "geometry/mesh/mesh.h"

typedef struct CurvedFacet {
    Vec3 corners[3], normals[3]; // of unit length, except at the tip of a cone
    Vec3 normal;                 // of its plane
    double deflection;           // it bulges by no more; 0 if it is flat
} CurvedFacet;

// A facet for each triangle of a 2-manifold that is within `deflection` of a solid. An edge is
// taken to be smooth if rounding it would stray about that far, and otherwise to be a crease.
MUST_CHECK CurvedFacet *mesh_curved_facets(Context *ctx, const Mesh *mesh, double deflection);

// The foot of a point near the facet, with the unit normal there.
Vec3 curved_facet_foot(const CurvedFacet *facet, Vec3 point, Vec3 *normal);
