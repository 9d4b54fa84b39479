// Where lines pass through nudged facets.
#pragma once

#include "geometry/solid/boolean/soup.h"

typedef struct PreciseFacet {
    DoubleDouble3 corners[3], normal;
} PreciseFacet;

PreciseFacet dd_facet(const Soup *soup, uint32_t facet);

// Positive in front of the facet, and in units of its own.
DoubleDouble dd_height(const PreciseFacet *facet, const DoubleDouble3 *point);

typedef struct Piercing {
    DoubleDouble t; // from 0 at the segment's start to 1 at its end
    bool enters;    // it passes from the facet's front to its back
    DoubleDouble3 point;
} Piercing;

// Whether the segment passes through the facet's plane.
bool pierce_plane(const PreciseFacet *facet, const DoubleDouble3 *from, const DoubleDouble3 *to,
                  Piercing *piercing);

// Whether it passes through the facet itself.
bool pierce_facet(const PreciseFacet *facet, const DoubleDouble3 *from, const DoubleDouble3 *to,
                  Piercing *piercing);

// How often a part winds round a nudged point.
int32_t part_winding(const Soup *soup, const PlacedBody *part, const DoubleDouble3 *point);
