// Which side of a face's trims a parameter lies on.
#pragma once

#include "geometry/brep/smooth_face.h"
#include "geometry/math/side.h"

// The smooth face is a whole face, since creases are no boundaries. The uvs are in the surface's
// own parameters. One is on the boundary if its point on the surface is within `tolerance` of a
// border's.
MUST_CHECK bool face_classify(Context *ctx, const SmoothFace *smooth, const Vec2Array *uvs,
                              double tolerance, Side *sides);
