// Where lines pass through nudged facets.
#pragma once

#include "geometry/solid/boolean/soup.h"

typedef struct WideFacet {
    WideVec corners[3], normal;
} WideFacet;

WideFacet wide_facet(const Soup *soup, uint32_t facet);

// Positive in front of the facet, and in units of its own.
Wide wide_height(const WideFacet *facet, const WideVec *point);

typedef struct Piercing {
    Wide t;      // from 0 at the segment's start to 1 at its end
    bool enters; // it passes from the facet's front to its back
    WideVec point;
} Piercing;

// Whether the segment passes through the facet's plane.
bool pierce_plane(const WideFacet *facet, const WideVec *from, const WideVec *to,
                  Piercing *piercing);

// Whether it passes through the facet itself.
bool pierce_facet(const WideFacet *facet, const WideVec *from, const WideVec *to,
                  Piercing *piercing);

// How often a part winds round a nudged point.
int32_t part_winding(const Soup *soup, const Part *part, const WideVec *point);
