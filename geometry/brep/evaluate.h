// The points of a smooth face, more quickly than its surface gives them.
#pragma once

#include "geometry/brep/smooth_face.h"

// As surface_jet, to an `order` of at most 1.
SurfaceJet smooth_face_jet(const SmoothFace *smooth, Vec2 uv, size_t order);

static inline Vec3 smooth_face_point(const SmoothFace *smooth, Vec2 uv) {
    return smooth_face_jet(smooth, uv, 0).point;
}
