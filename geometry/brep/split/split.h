// Cuts two faces along the curves in which they meet.
#pragma once

#include "geometry/brep/face.h"

typedef struct CutOptions {
    double tolerance;
    uint32_t first_edge; // no edge of either face has this number, or a higher one
} CutOptions;

typedef struct CutFaces {
    // What each face falls into. A piece is on its face's surface, though a triangle's pieces are
    // on the square that holds it.
    FaceList pieces[2];
    // New edge i has the number first_edge + i. Its fingerprint depends only on where it lies.
    ARRAY(uint64_t) fingerprints;
    double gap; // the furthest apart that the two versions of an edge lie
} CutFaces;

// A curve that ends within a face, or that only opens it like a seam, does not divide it. Fails if
// the faces share an area. A failure's place starts with the index of the face at fault, if one is.
MUST_CHECK bool faces_cut(Context *ctx, const Face faces[2], CutOptions options, CutFaces *result);
