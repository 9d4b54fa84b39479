// The fields that the `sweep` surface and the `sweep` solid share.
#pragma once

#include "api/read/node.h"
#include "geometry/surface/sweep.h"

MUST_CHECK bool read_sweep(Node object, Sweep *sweep);
