// Chains the coedges of each smooth face into loops, and those into connected faces.
#pragma once

#include "geometry/brep/sew/brep.h"

// Sets the faces, from the stitching.
MUST_CHECK bool brep_find_faces(Context *ctx, const SmoothFaceList *smooth_faces, Brep *brep);

// The part of its border that a coedge covers, in the border's direction.
MUST_CHECK bool coedge_path(Context *ctx, const Coedge *coedge, Path *path);
