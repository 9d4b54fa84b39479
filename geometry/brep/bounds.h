// The boxes of trimmed faces.
#pragma once

#include "geometry/brep/smooth_face.h"

// The box of a few points on each smooth face: quick, and a little too small if anything.
MUST_CHECK bool smooth_faces_rough_bounds(Context *ctx, const SmoothFaceList *smooth_faces,
                                          Box *bounds);

// Tight to 1e-9 of the diagonal.
MUST_CHECK bool smooth_faces_bounds(Context *ctx, const SmoothFaceList *smooth_faces, Box *bounds);
