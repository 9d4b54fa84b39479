// Reads a tree of solids.
#pragma once

#include "api/read/node.h"
#include "geometry/solid/solid.h"

MUST_CHECK bool read_solid(Node node, Solid *solid);
