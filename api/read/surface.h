// Reads any type of surface into the kernel's one form.
#pragma once

#include "api/read/node.h"
#include "geometry/surface/loft.h"
#include "geometry/surface/network.h"

MUST_CHECK bool read_surface(Node node, Surface *surface);

// Rows of points, at least two each way.
MUST_CHECK bool read_point_grid(Node node, GridSize *size, Vec3 **points);

// [nu, nv], each at least `least`.
MUST_CHECK bool read_grid_size(Node node, size_t least, GridSize *size);

// A list of [u, v] pairs within the surface's domain, or a single one. They are in the parameters
// of the surface as it was described.
MUST_CHECK bool read_uvs(Node node, const Surface *surface, bool normalized, Vec2Array *uvs);

// The curves of a loft, from the field of that name, with its `degree` and `closed`.
MUST_CHECK bool read_loft_curves(Node object, const char *name, CurveList *curves,
                                 LoftOptions *options);
