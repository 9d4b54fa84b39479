// Readers of the `transform` that any curve, surface or solid may carry.
#pragma once

#include "api/read/node.h"
#include "geometry/curve/control.h"

// One step, or a list of them applied in order.
MUST_CHECK bool read_transform(Node node, Affine *map);

// Reads a transform and applies it. Points that it moves off their line or plane raise
// `*dimension` to hold them.
MUST_CHECK bool apply_transform(Node node, Control *controls, size_t count, size_t *dimension);
