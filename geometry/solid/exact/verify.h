// Checks exact faces as their users will find them.
#pragma once

#include "geometry/solid/exact/trim.h"

// Fails as not converged unless the faces close, and none is far larger than its triangles.
MUST_CHECK bool verify_faces(Context *ctx, const BoundaryGraph *graph, const BoundedFace *bounded,
                             const FaceList *faces, double stitch_tolerance);
