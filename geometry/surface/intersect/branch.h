// One connected curve of an intersection.
#pragma once

#include "geometry/curve/curve.h"

// Three cubic curves on one parameter, which is close to the length along the branch.
typedef struct Branch {
    Curve curve;     // in space, with no gap
    Curve images[2]; // in each surface's kernel parameters; they jump at seams and poles
    bool closed;
    double gap;         // the furthest apart that the two images were found, in space
    double uncertainty; // how far an end may lie from the junction that it is at
} Branch;
