// The height of one cell over the other patch, as a polynomial.
//
// Where two patches are nearly parallel, bounds on each of them alone must be far smaller than
// their distance before they can tell anything. The height itself is as smooth as they are, and its
// error shrinks with it, so a few large cells serve however near the patches come.
#pragma once

#include "geometry/surface/intersect/subpatch.h"

typedef struct HeightBound {
    size_t which;    // the one whose cell it covers
    Place middle;    // of that cell, with its foot on the other patch
    Vec3 point;      // at the middle
    Interval height; // bounds
    bool monotone;   // the slope is nearly constant: no tangency, and at most one crossing
    bool convex;     // or concave, in one direction at least: at most one valley
    bool beyond;     // the cell lies past a side of the other patch, or just reaches it
    bool within;     // its middle lies well inside the other patch
    size_t axis;     // the parameter along which the height bends most
    double slant;    // its twist, as a share of that bend
} HeightBound;

// Covers one of the cells, as a rule the smaller. False if it does not lie over the other patch.
bool height_bound_measure(const Pair *pair, const Subpatch *const cells[2], HeightBound *bound);

// Whether the patches, which are in contact at a place, are so as far as both of them reach.
bool pair_coincides(const Pair *pair, Place place);
