// Where segments pass through triangles, in wide arithmetic.
#pragma once

#include "geometry/math/double_double.h"

typedef struct PreciseFacet {
    DoubleDouble3 corners[3], normal;
} PreciseFacet;

PreciseFacet precise_facet(DoubleDouble3 a, DoubleDouble3 b, DoubleDouble3 c);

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
