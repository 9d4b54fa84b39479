// Everywhere that the nudged parts of a soup cross each other.
//
// Points are numbered through the soup's own, then the edge hits, then the triple points. Each has
// a `position`, which is where it would be without the perturbation.
#pragma once

#include "geometry/math/tolerance.h"
#include "geometry/solid/boolean/pierce.h"

// An edge of one part passing through a facet of another.
typedef struct EdgeFaceHit {
    uint32_t edge; // the lower of the two half-edges
    uint32_t facet;
    uint32_t segment; // the one that starts here; another ends here
    Piercing piercing;
    Vec3 position;
} EdgeFaceHit;

// Where two facets cross. Seen from the front of the first, which belongs to the earlier part, the
// back of the second is on the segment's left.
typedef struct IntersectionSegment {
    uint32_t facets[2];
    uint32_t ends[2]; // edge hits
} IntersectionSegment;

// A segment passing through a third facet. Three segment hits make one triple point.
typedef struct SegmentFaceHit {
    uint32_t segment, facet, triple_point;
    bool enters;
    DoubleDouble t;
} SegmentFaceHit;

// Two facets in one plane that would face opposite ways in the solid.
typedef struct Abutment {
    uint32_t facets[2];
} Abutment;

typedef struct Crossings {
    ARRAY(EdgeFaceHit) edge_hits;
    ARRAY(IntersectionSegment) segments;
    ARRAY(Abutment) abutments;
    ARRAY(SegmentFaceHit) segment_hits;
    Vec3Array triple_points;
} Crossings;

// Fails as not converged if the tests contradict each other, which another perturbation will cure.
MUST_CHECK bool soup_crossings(Context *ctx, const Soup *soup, Crossings *crossings);

// The last step of that, in triple_points.c.
MUST_CHECK bool find_triple_points(Context *ctx, const Soup *soup, Crossings *crossings);

// Without the perturbation, a shallow edge hit may lie far from where it was found, and out of
// order with its neighbours. Such a one stays nudged.
static inline Vec3 settle_position(const Soup *soup, Vec3 perturbed, Vec3 plain) {
    return vec3_magnitude(vec3_sub(plain, perturbed)) <= soup->model->snap / ESTIMATE_MARGIN
               ? plain
               : perturbed;
}

MUST_CHECK bool fail_to_resolve(Context *ctx, Vec3 near);
