// Reads a model's file as a solid.
#pragma once

#include "api/read/node.h"
#include "geometry/solid/solid.h"

// Makes the solid the union of the file's closed instances, which counts as one primitive. If the
// solid has no snap yet, it gets the file's precision.
MUST_CHECK bool read_solid_file(Node node, Solid *solid);
