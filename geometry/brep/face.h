// Trimmed faces: the part of a surface inside loops drawn in its parameters.
#pragma once

#include <stdlib.h>

#include "geometry/base/array.h"
#include "geometry/surface/surface.h"

typedef struct Trim {
    Curve curve;   // in the surface's parameters; z is 0
    uint32_t edge; // trims with the same number are one edge of the model; NO_INDEX for none
} Trim;

// Trims end to end, each running either way. They may miss closing by a little.
typedef struct Loop {
    size_t count;
    Trim *trims;
} Loop;

typedef struct LoopList {
    size_t count;
    Loop *items;
} LoopList;

typedef struct Face {
    Surface surface;
    LoopList loops; // keep what they enclose, by the even-odd rule; without any, the whole domain
    LoopList holes; // each removes what it encloses
    double widest_gap; // in space: its loops are closed over gaps up to this, however small it is
    bool reversed;
    bool is_wound; // unrolled over more than one turn, so that its surface covers itself
} Face;

typedef struct FaceList {
    size_t count;
    Face *items;
} FaceList;

// The index of the face with which a failure's place starts, or NO_INDEX if it names none.
static inline uint32_t face_at_fault(const Failure *failure) {
    const char *place = failure->place;
    bool is_index = place && place[0] == '/' && place[1] >= '0' && place[1] <= '9';
    return is_index ? (uint32_t)strtoul(place + 1, NULL, 10) : NO_INDEX;
}
