// Where a closed mesh crosses itself, once each vertex has been moved at random by far less than
// the snap distance. Nothing then coincides, so two triangles cross in a segment whose ends are
// edges passing through triangles, or a vertex that the two share.
#pragma once

#include "geometry/mesh/piercing.h"
#include "geometry/mesh/self_contacts.h"

// Seen from the front of the first triangle, the back of the second is on its left.
typedef struct SelfSegment {
    TrianglePair triangles;
    uint32_t ends[2];
} SelfSegment;

// A point that divides a line: the lower half-edge of an edge, or a segment, numbered after those.
typedef struct Division {
    uint32_t line, point;
    DoubleDouble t;
    bool enters; // the line passes behind a triangle there, so its winding number rises
} Division;

typedef struct SelfCrossings {
    const Mesh *mesh;
    const uint32_t *twins;
    double snap;
    BoxTree tree;              // as in SelfContacts
    Vec3Array points;          // the vertices, the edge hits, the triple points; unperturbed
    ARRAY(DoubleDouble3) hits; // the edge hits, perturbed
    ARRAY(SelfSegment) segments;
    ARRAY(Division) divisions;   // by line, and in order along each
    TrianglePairArray abutments; // in one plane, and facing opposite ways
} SelfCrossings;

// Takes a mesh as mesh_self_contacts does.
MUST_CHECK bool mesh_self_crossings(Context *ctx, const Mesh *mesh, double snap,
                                    SelfCrossings *crossings);

// A vertex or an edge hit, perturbed.
DoubleDouble3 perturbed_point(const SelfCrossings *crossings, uint32_t point);

PreciseFacet perturbed_triangle(const SelfCrossings *crossings, uint32_t triangle);

// For tests that contradict each other, as they do only by the rarest chance.
MUST_CHECK bool fail_self_crossing(Context *ctx, Vec3 near);
