// Divides the faces that go all the way round their surface, for readers that find pcurves anew.
#pragma once

#include "geometry/brep/smooth_face.h"

// Such readers can tell the two sides of a seam apart on a plain band, as of a drilled hole, which
// stays whole. Any other face with a seam becomes two that have none.
MUST_CHECK bool smooth_faces_halve(Context *ctx, const SmoothFaceList *whole,
                                   SmoothFaceList *parts);
