// Reads any type of surface into the kernel's one form.
#pragma once

#include "api/read/node.h"
#include "geometry/surface/surface.h"

MUST_CHECK bool read_surface(Node node, Surface *surface);
