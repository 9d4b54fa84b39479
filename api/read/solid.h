// Reads a tree of solids.
#pragma once

#include "api/read/node.h"
#include "geometry/solid/solid.h"

MUST_CHECK bool read_solid(Node node, Solid *solid);

// Reads the two fields of a request, `solid` and `snap`.
MUST_CHECK bool read_solid_and_snap(Node body, Solid *solid);
