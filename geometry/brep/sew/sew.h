// Sews trimmed faces into a boundary representation.
#pragma once

#include "geometry/brep/sew/brep.h"

typedef struct SewOptions {
    double stitch_tolerance;
    double tolerance;        // of the edges' curves
    const EdgeShape *shapes; // of the edges with the first numbers, if those are known in space
    size_t shape_count;
    bool is_oriented; // every face is known to face out of the material
} SewOptions;

// The faces of a shell agree on its outside, and those of a closed one face out of the material.
// A failure's place starts with the index of the face at fault, if one is.
MUST_CHECK bool brep_sew(Context *ctx, const SmoothFaceList *smooth_faces,
                         const SewOptions *options, Brep *brep);
MUST_CHECK bool brep_shape_edges(Context *ctx, const SewOptions *options, Brep *brep);
bool brep_is_closed(const Brep *brep);
// A face with its edges' numbers, as `trims/` takes it.
MUST_CHECK bool brep_trimmed_face(Context *ctx, const Brep *brep, const BrepFace *face,
                                  Face *trimmed);
