// Readers of regions, and of the plane curves that they are drawn with.
#pragma once

#include "api/read/node.h"
#include "geometry/region/tree.h"
#include "geometry/solid/solid.h"

typedef struct RegionSource {
    RegionTree tree;
    bool is_svg; // it has curves, and all are SVG paths
} RegionSource;

// A region may be a solid's section, and a solid's profile a region, so the reader of solids is
// passed in.
typedef bool SolidReader(Node node, Solid *solid);

MUST_CHECK bool read_region(Node node, SolidReader *read_solid, RegionSource *region);

// A region as a solid's profile. What has to be fitted keeps well within the request's tolerance.
MUST_CHECK bool read_profile_outline(Node node, SolidReader *read_solid, Outline *outline);

// A 2D curve as it is stroked.
MUST_CHECK bool read_subpaths(Node node, SubpathArray *subpaths);

// The `join` and `miter_limit` of an object.
MUST_CHECK bool read_join(Node object, JoinStyle usual, Join *join);
