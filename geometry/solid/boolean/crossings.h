// Everywhere that the nudged parts of a soup cross each other.
//
// Points are numbered through the soup's own, then the punctures, then the junctions. Each has a
// `position`, which is where it would be without the nudge.
#pragma once

#include "geometry/solid/boolean/pierce.h"

// An edge of one part passing through a facet of another.
typedef struct Puncture {
    uint32_t edge; // the lower of the two half-edges
    uint32_t facet;
    uint32_t seam; // the one that starts here; another ends here
    Piercing piercing;
    Vec3 position;
} Puncture;

// Where two facets cross. Seen from the front of the first, which belongs to the earlier part, the
// back of the second is on the seam's left.
typedef struct Seam {
    uint32_t facets[2];
    uint32_t ends[2]; // punctures
} Seam;

// A seam passing through a third facet. Three passages make one junction.
typedef struct Passage {
    uint32_t seam, facet, junction;
    bool enters;
    Wide t;
} Passage;

// Two facets in one plane that would face opposite ways in the solid.
typedef struct Abutment {
    uint32_t facets[2];
} Abutment;

typedef struct Crossings {
    ARRAY(Puncture) punctures;
    ARRAY(Seam) seams;
    ARRAY(Abutment) abutments;
    ARRAY(Passage) passages;
    Vec3Array junctions;
} Crossings;

// Fails as not converged if the tests contradict each other, which another nudge will cure.
MUST_CHECK bool soup_crossings(Context *ctx, const Soup *soup, Crossings *crossings);

// The last step of that, in junctions.c.
MUST_CHECK bool find_junctions(Context *ctx, const Soup *soup, Crossings *crossings);

// Without the nudge, a shallow puncture may lie far from where it was found, and out of order with
// its neighbours. Such a one stays nudged.
static inline Vec3 settle_position(const Soup *soup, Vec3 nudged, Vec3 plain) {
    return vec3_magnitude(vec3_sub(plain, nudged)) <= soup->model->reach / 4 ? plain : nudged;
}

MUST_CHECK bool fail_to_resolve(Context *ctx, Vec3 near);
