// Faces that run on across the seam of a closed surface, as a screw's thread does many times.
#pragma once

#include "geometry/brep/face.h"

// Where numbered trims leave a closed surface's domain by more than noise, replaces
// the surface with as much of its repetition as the loops span. Clipping those would tear the face
// from its neighbours.
MUST_CHECK bool face_unroll(Context *ctx, Face *face);
