// From a face's imperfect loops to the boundary of what it keeps.
#pragma once

#include "geometry/brep/face.h"
#include "geometry/planar/region.h"

// CAD trims along a side of the domain waver about it by up to this share of its width.
#define SIDE_ROUNDING 1e-6

// Closes the gaps in a face's loops, resolves their crossings and clips them to the domain. The
// borders are in the kernel's parameters: see surface_inner_uv. A failure's place is in the face.
MUST_CHECK bool face_borders(Context *ctx, const Face *face, BorderArray *borders);
