// The nudged facets of a soup in wide arithmetic, and the winding numbers of its parts.
#pragma once

#include "geometry/mesh/piercing.h"
#include "geometry/solid/boolean/soup.h"

PreciseFacet dd_facet(const Soup *soup, uint32_t facet);

// How often a part winds round a nudged point.
int32_t part_winding(const Soup *soup, const PlacedBody *part, const DoubleDouble3 *point);
